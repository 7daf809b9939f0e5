// Package documenttest runs a problem's decoder on documents, for tests.
package documenttest

import (
	"strings"
	"testing"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/document"
)

// Decoder is the decoder of a problem with its keys.
type Decoder[T any] struct {
	Keys   []string
	Decode func(*document.Record) (T, error)
}

func (d Decoder[T]) try(content string) (instance T, err error) {
	file, err := text.Open("-", text.Options{Stdin: strings.NewReader(content)})
	if err != nil {
		return instance, err
	}
	top, err := document.YAML(file)
	if err != nil {
		return instance, err
	}
	record, err := top.Record(d.Keys...)
	if err != nil {
		return instance, err
	}
	return d.Decode(&record)
}

// Accepts returns what a JSON or YAML document decodes to.
func (d Decoder[T]) Accepts(t *testing.T, content string) T {
	t.Helper()
	instance, err := d.try(content)
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

// Refuses checks that each document earns an error that holds the given text.
func (d Decoder[T]) Refuses(t *testing.T, cases map[string]string) {
	t.Helper()
	for content, want := range cases {
		if _, err := d.try(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.100s gives %v, want %s", content, err, want)
		}
	}
}
