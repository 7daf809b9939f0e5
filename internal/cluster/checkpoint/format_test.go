package checkpoint

import (
	"bytes"
	"encoding/hex"
	"os"
	"reflect"
	"testing"

	"github.com/llp/llp/internal/values/names"
	"github.com/llp/llp/internal/values/packed"
)

// Stores in the field hold this digest and this format. Neither may be edited to make a test pass.
const (
	pinnedDigest = "311eb46dd8ac0c6431abf58f6773acc11aa56aa4dfd7570137ef0de966985b1c"
	format1      = "testdata/format1.checkpoint"
)

func TestDigestIsPinned(t *testing.T) {
	type options struct {
		Directed bool
		Source   uint8
		Top      *int64
	}
	digest := Digest("paths", names.Of("a", "b"), []int64{3, -4}, options{true, 200, nil}, nil)
	if got := hex.EncodeToString(digest); got != pinnedDigest {
		t.Errorf("the digest is %s, so stored jobs would be refused", got)
	}
}

func TestDigestTellsContentApart(t *testing.T) {
	zero, seen := 0, map[string]int{}
	for k, content := range [][]any{
		{"ab", "c"}, {"a", "bc"}, {[]int{1}, []int{2, 3}}, {[]int{1, 2}, []int{3}}, {(*int)(nil)}, {&zero},
		{names.Of("a", "b")}, {names.Of("b", "a")},
	} {
		digest := string(Digest(content...))
		if other, ok := seen[digest]; ok {
			t.Errorf("contents %d and %d have one digest", other, k)
		}
		seen[digest] = k
	}
	if !bytes.Equal(Digest(names.Numbered(1, 2)), Digest(names.Of("1", "2"))) {
		t.Error("the digest depends on how names are kept")
	}
}

func fixture(t *testing.T) []byte {
	t.Helper()
	data, err := os.ReadFile(format1)
	must(t, err)
	return data
}

func TestFormat1Opens(t *testing.T) {
	r, err := decode(fixture(t))
	must(t, err)
	want := map[string]packed.Int64s{"least": {1, 2, 2, 1}, "greatest": {-70000, 0, 5}}
	if hex.EncodeToString(r.Instance) != pinnedDigest || !reflect.DeepEqual(r.Stages, want) {
		t.Errorf("read %x, %v", r.Instance, r.Stages)
	}
}

func TestEveryFlipAndCutIsNoticed(t *testing.T) {
	data := fixture(t)
	for at := range data {
		if _, err := decode(data[:at]); err == nil {
			t.Errorf("the first %d bytes pass for a checkpoint", at)
		}
		flipped := bytes.Clone(data)
		flipped[at] ^= 0x10
		if _, err := decode(flipped); err == nil {
			t.Errorf("a change in byte %d is not noticed", at)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
