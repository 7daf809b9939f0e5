package metrics

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
)

func TestProbeNamesAPortThatIsNotHTTP(t *testing.T) {
	for greeting, want := range map[string]string{
		"INFO {\"server_id\":\"SECRET\"}\r\n": "is a broker's port for clients; start the broker with --monitor",
		"SSH-2.0-SECRET\r\n":                  "does not speak HTTP",
	} {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		go func() {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			_, _ = io.WriteString(conn, greeting)
			_, _ = http.ReadRequest(bufio.NewReader(conn))
			_ = conn.Close()
		}()
		err = Probe(t.Context(), listener.Addr().String())
		_ = listener.Close()
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "SECRET") {
			t.Errorf("greeted with %q: got %v, want %q", greeting, err, want)
		}
	}
}
