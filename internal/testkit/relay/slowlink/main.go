// Command slowlink runs a relay by itself, for scripts/test-cluster.sh. It says how many
// bytes it has carried when it is stopped.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"syscall"

	"github.com/llp/llp/internal/testkit/relay"
)

func main() {
	var link relay.Link
	listen := flag.String("listen", "127.0.0.1:4223", "the `HOST:PORT` for clients")
	server := flag.String("server", "127.0.0.1:4222", "the server's `HOST:PORT`")
	flag.Int64Var(&link.Bandwidth, "bandwidth", 0, "`bits` a second, each way")
	flag.DurationVar(&link.Delay, "delay", 0, "the `time` added each way")
	flag.Parse()
	r, err := relay.Start(*listen, *server, link)
	if err != nil {
		log.Fatal(err)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	fmt.Println("listening on", r.URL())
	<-ctx.Done()
	fmt.Println("carried", r.Up.Bytes.Load()+r.Down.Bytes.Load())
}
