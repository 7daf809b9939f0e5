package broker

import (
	"strings"
	"testing"
)

// These cases stop at the server's options, so nothing listens.
func TestConfig(t *testing.T) {
	for _, c := range []struct {
		config  Config
		refusal string
	}{
		{Config{Listen: "127.0.0.2:4222"}, ""},
		{Config{Listen: "[::1]:4222"}, ""},
		{Config{Listen: "localhost:4222"}, ""},
		{Config{Listen: ":4222", Token: "t"}, ""},
		{Config{Listen: ":4222", Insecure: true}, ""},
		{Config{Listen: ":4222"}, "beyond loopback"},
		{Config{Listen: "[::]:4222"}, "beyond loopback"},
		{Config{Listen: "broker.example:4222"}, "beyond loopback"},
		{Config{Cluster: ":6222"}, "beyond loopback"},
		{Config{Monitor: ":8222", Token: "t"}, "keep it on 127.0.0.1"},
		{Config{Listen: "4222"}, "not HOST:PORT"},
		{Config{Listen: "127.0.0.1:65536"}, "not HOST:PORT"},
		{Config{CA: "ca.pem"}, "needs both"},
		{Config{Routes: []string{"b:6222"}}, "needs --cluster"},
		{Config{Cluster: "127.0.0.1:6222", Store: "store"}, "--name"},
		{Config{Cluster: "127.0.0.1:6222", Routes: []string{"b"}}, "not HOST:PORT"},
		{Config{Cluster: "127.0.0.1:6222", Routes: []string{"nats://user:secret@b:6222"}}, "HOST:PORT alone"},
	} {
		_, err := c.config.options()
		if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%+v: %v, want %q", c.config, err, c.refusal)
		}
	}
}
