package market

import "slices"

// matching grows a maximum matching in a bipartite graph, one left vertex at a time.
type matching struct {
	edges       [][]int32 // by left vertex
	left, right []int32   // partners, or -1
	// via is the left vertex from which a search reached a right one, or -1. The
	// marks of a failed search stay, since no later path can use its vertices.
	via    []int32
	failed []int32
	queue  []int32
}

func newMatching(edges [][]int32, rights int) *matching {
	none := func(n int) []int32 { return slices.Repeat([]int32{-1}, n) }
	return &matching{edges: edges, left: none(len(edges)), right: none(rights), via: none(rights)}
}

// turned returns the same graph and pairs with the sides swapped.
func (m *matching) turned() *matching {
	edges := make([][]int32, len(m.right))
	for l, rights := range m.edges {
		for _, r := range rights {
			edges[r] = append(edges[r], int32(l))
		}
	}
	t := newMatching(edges, len(m.left))
	t.left, t.right = m.right, m.left
	return t
}

// augment tries to give a left vertex a partner. No vertex loses its last one.
func (m *matching) augment(root int32) {
	if m.left[root] >= 0 {
		return
	}
	m.queue = append(m.queue[:0], root)
	for at := 0; at < len(m.queue); at++ {
		l := m.queue[at]
		for _, r := range m.edges[l] {
			if m.via[r] >= 0 {
				continue
			}
			if m.via[r] = l; m.right[r] < 0 {
				m.flip(r)
				return
			}
			m.queue = append(m.queue, m.right[r])
		}
	}
	m.failed = append(m.failed, m.queue...)
}

func (m *matching) flip(free int32) {
	for r := free; r >= 0; {
		l := m.via[r]
		m.right[r] = l
		r, m.left[l] = m.left[l], r
	}
	for _, l := range m.queue {
		m.via[m.left[l]] = -1
	}
}

// stuck returns the vertices that alternating paths reach from the left ones
// that got no partner. The left ones outnumber the right, and have no other edge.
func (m *matching) stuck() (left, right []int) {
	for _, l := range m.failed {
		if left = append(left, int(l)); m.left[l] >= 0 {
			right = append(right, int(m.left[l]))
		}
	}
	slices.Sort(left)
	slices.Sort(right)
	return left, right
}
