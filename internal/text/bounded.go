package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

type counter struct {
	source io.Reader
	count  int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.source.Read(p)
	c.count += int64(n)
	return n, err
}

// bounded reads unpacked data unless it outgrows the packed data beyond belief.
// It holds back such data until it is judged, because a reader would make many
// times as many bytes out of it.
type bounded struct {
	unpacked counter
	packed   *counter
	held     bytes.Buffer
}

func (b *bounded) Read(p []byte) (int, error) {
	if b.held.Len() > 0 {
		return b.held.Read(p)
	}
	for b.unpacked.count > MaxExpansion*b.packed.count {
		if b.unpacked.count > FreeExpansion {
			return 0, fmt.Errorf("the gzip data expands past the limit of %d times its size; if that is right, unpack it first", MaxExpansion)
		}
		if _, err := io.CopyN(&b.held, &b.unpacked, chunkSize); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
	}
	if b.held.Len() > 0 {
		return b.held.Read(p)
	}
	return b.unpacked.Read(p)
}
