package sheets

import (
	"slices"

	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/values/names"
)

// ApplyCounts checks the counts above a list against its edges, and adds the vertices that no edge names.
func ApplyCounts(t *reading.Table, in *paths.Instance) error {
	if t.Counts == nil {
		if in.Vertices.Len() == 0 {
			return t.File.Errorf(0, "the list has no edges")
		}
		return nil
	}
	vertices, alone, edges := t.Counts[0], len(t.Counts) == 1, len(in.From)
	if !alone && t.Counts[1] != edges {
		return t.File.Errorf(t.CountsLine, "%d vertices and %d edges are declared, but the list has %d edges; it may be truncated", vertices, t.Counts[1], edges)
	}
	ids, least, greatest := numbered(in)
	if first := min(least, 1); ids != nil && greatest < first+vertices {
		if err := reading.CheckVertices(t.File, t.CountsLine, vertices, edges); err != nil {
			return err
		}
		// The vertices go in numeric order. The source stays the first one named.
		for e := range in.From {
			in.From[e], in.To[e] = int32(ids[in.From[e]]-first), int32(ids[in.To[e]]-first)
		}
		if in.Vertices = names.Numbered(first, vertices); edges > 0 {
			in.Source = int(in.From[0])
		}
		return nil
	}
	switch named := in.Vertices.Len(); {
	case vertices == named && (!alone || ids == nil), alone && vertices == edges:
		return nil
	case alone:
		return t.File.Errorf(t.CountsLine, "the count is %d, but the list has %d edges among %d vertices", vertices, edges, named)
	case ids != nil:
		return t.File.Errorf(t.CountsLine, "%d vertices are declared, but the edges name %d, from %d to %d", vertices, named, least, greatest)
	}
	return t.File.Errorf(t.CountsLine, "%d vertices are declared, but the edges name %d", vertices, in.Vertices.Len())
}

// numbered returns each vertex's name as a number, with the least and the greatest
// that an edge has. It returns nil if some name is not a whole number.
func numbered(in *paths.Instance) (ids []int, least, greatest int) {
	ids = make([]int, in.Vertices.Len())
	for v := range ids {
		var ok bool
		if ids[v], ok = text.Digits(in.Vertices.At(v)); !ok {
			return nil, 0, 0
		}
	}
	if len(in.From) == 0 {
		return ids, 0, -1
	}
	least = slices.Max(ids)
	for e := range in.From {
		from, to := ids[in.From[e]], ids[in.To[e]]
		least, greatest = min(least, from, to), max(greatest, from, to)
	}
	return ids, least, greatest
}
