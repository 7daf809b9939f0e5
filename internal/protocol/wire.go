package protocol

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"time"

	"github.com/fxamacker/cbor/v2"

	"github.com/llp/llp/internal/values/packed"
)

const (
	// Version is the version of the wire format. Programs of one Version work together.
	Version = 1
	// Revision counts the additions to it. A trace is shared only within one Revision.
	Revision = 1
)

// Mismatch words the revisions of a process and its coordinator, which differ.
func Mismatch(process, coordinator int) string {
	return fmt.Sprintf("the process speaks protocol version %d.%d, and the coordinator version %d.%d; run the same release everywhere",
		Version, process, Version, coordinator)
}

// VersionError is a frame of another Version.
type VersionError byte

func (v VersionError) Error() string {
	return fmt.Sprintf("protocol version %d, but this program speaks version %d", byte(v), Version)
}

// A frame on the wire is the magic, the version in one byte, the CRC-32 of the
// rest in four, and the frame as a CBOR map.
const (
	magic      = "LLP"
	headerSize = len(magic) + 1 + 4
)

const (
	// MaxFrame is the greatest Medium.Payload. Longer messages go in fragments.
	MaxFrame = 256 << 10
	// MinFrame is the least Medium.Payload.
	MinFrame = 1 << 10
	// MaxBlocks is the most blocks in a run.
	MaxBlocks = 1 << 16
	// Overhead bounds a frame's size apart from its lists and Data.
	Overhead = 512
)

// Encode returns the frame's wire form.
func Encode(f *Frame) []byte {
	buffer := bytes.NewBuffer(make([]byte, headerSize, 96+len(f.Data)+8*len(f.Values)))
	if err := cbor.MarshalToBuffer(f, buffer); err != nil {
		panic(err) // a Frame has only types that CBOR can encode
	}
	data := buffer.Bytes()
	copy(data, magic)
	data[len(magic)] = Version
	binary.LittleEndian.PutUint32(data[len(magic)+1:], crc32.ChecksumIEEE(data[headerSize:]))
	return data
}

// Decode reads a frame, and checks all that can be checked without knowing the run.
// The caller must not change data afterwards.
func Decode(data []byte) (*Frame, error) {
	switch {
	case len(data) < headerSize || string(data[:len(magic)]) != magic:
		return nil, errors.New("not an llp frame")
	case data[len(magic)] != Version:
		return nil, VersionError(data[len(magic)])
	case len(data) > MaxFrame:
		return nil, fmt.Errorf("a frame of %d bytes is over the limit of %d", len(data), MaxFrame)
	case binary.LittleEndian.Uint32(data[len(magic)+1:]) != crc32.ChecksumIEEE(data[headerSize:]):
		return nil, errors.New("wrong checksum")
	}
	f := new(Frame)
	if err := cbor.Unmarshal(data[headerSize:], f); err != nil {
		return nil, err
	}
	return f, f.validate()
}

// Wrap returns a Wrapped message that stands for m.
func Wrap(m *Message) Message {
	data, err := packed.Marshal(m)
	if err != nil {
		panic(err) // as in Encode
	}
	return Message{Kind: Wrapped, Pass: uint64(m.Kind), Data: data}
}

// Unwrap is the inverse of Wrap.
func Unwrap(data []byte) (*Message, error) {
	m := new(Message)
	if _, err := packed.Unmarshal(data, m); err != nil {
		return nil, err
	}
	return m, m.validate()
}

// Size bounds the encoding of a message's lists, leaving Data aside.
func (m *Message) Size() int {
	size := 4*len(m.Keys) + 8*len(m.Values)
	if m.Setup != nil {
		size += 12 * len(m.Setup.CapSlots)
	}
	if m.Signal != nil {
		size += 24*len(m.Signal.Channels) + len(m.Signal.Data)
	}
	if m.Summary != nil {
		for k := range m.Summary.Events {
			size += m.Summary.Events[k].Size()
		}
	}
	return size
}

func (m *Message) validate() error {
	paired := m.Kind == State || m.Kind == Start || m.Summary != nil && m.Summary.Sparse
	switch {
	case m.Kind >= kinds || m.Signal != nil && m.Signal.Kind >= signalKinds:
		return errors.New("unknown kind of message")
	case paired && len(m.Keys) != len(m.Values), m.Setup != nil && len(m.Setup.CapSlots) != len(m.Setup.CapValues):
		return errors.New("keys and values differ in number")
	case m.Kind == Start && m.Setup == nil, m.Kind == Detect && m.Signal == nil, m.Kind == Final && m.Summary == nil,
		(m.Kind == Offer || m.Kind == Leave) && m.Worker == nil, m.Kind == Assign && !m.Assignment.valid():
		return fmt.Errorf("incomplete %s message", kindNames[m.Kind])
	}
	return nil
}

func (a *Assignment) valid() bool {
	return a != nil && a.Block >= 0 && a.Block < a.Blocks && a.Blocks <= MaxBlocks &&
		a.Medium.Payload >= MinFrame && a.Medium.Payload <= MaxFrame && a.Medium.Tick >= time.Millisecond
}
