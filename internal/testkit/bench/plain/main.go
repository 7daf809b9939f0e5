// Command plain reads a .gr file, runs Dijkstra's algorithm and writes CSV. It is
// what the whole coordinator command is measured against.
package main

import (
	"log"
	"os"

	"github.com/llp/llp/internal/lab/baseline"
)

func main() {
	if err := baseline.PlainProgram(os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}
