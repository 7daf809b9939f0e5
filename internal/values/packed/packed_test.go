package packed

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestRoundTripAtEveryWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	cases := []Int64s{nil, {7}, {math.MinInt64, math.MaxInt64, 0}}
	for bits := range 63 {
		s := make(Int64s, 1+random.IntN(20))
		for k := range s {
			s[k] = random.Int64N(1<<bits) - 1000
		}
		cases = append(cases, s)
	}
	for _, s := range cases {
		data, _ := s.MarshalBinary()
		var back Int64s
		if err := back.UnmarshalBinary(data); err != nil || !slices.Equal(back, s) {
			t.Errorf("%v came back as %v, %v", s, back, err)
		}
	}
}

func TestNarrowValuesTakeOneByte(t *testing.T) {
	data, _ := slices.Repeat(Int32s{-1_000_000, -1_000_255}, 500).MarshalBinary()
	var back Int32s
	if err := back.UnmarshalBinary(data); err != nil || len(data) > 1005 || back[999] != -1_000_255 {
		t.Errorf("%d bytes, %v", len(data), err)
	}
}

func TestMalformed(t *testing.T) {
	for _, data := range [][]byte{{0}, {0x80}, {0, 0, 1}, {0, 9, 1}, {0, 2, 1}} {
		if err := new(Int64s).UnmarshalBinary(data); err == nil {
			t.Errorf("%v was accepted", data)
		}
	}
}

func TestRecords(t *testing.T) {
	type inner struct{ Wide, Empty Int64s }
	type outer struct {
		Narrow  Int32s
		Inner   inner
		Names   []string
		Skipped int `cbor:"-"`
	}
	in, tail := outer{Int32s{1, 300}, inner{Wide: Int64s{-1 << 40}}, []string{"a"}, 5}, 7
	data, err := Marshal(&in, &tail)
	if err != nil {
		t.Fatal(err)
	}
	var out outer
	rest, err := Unmarshal(data, &out)
	if in.Skipped = 0; err != nil || !reflect.DeepEqual(in, out) || !slices.Equal(rest, []byte{1, 7}) {
		t.Errorf("got %+v and %v, %v", out, rest, err)
	}
	for size := range len(data) - len(rest) {
		if _, err := Unmarshal(data[:size], &out); err == nil {
			t.Errorf("the first %d bytes were accepted", size)
		}
	}
}
