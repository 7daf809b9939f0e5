package predicates

// Queue is a first-in, first-out work list of the numbers below some size, in
// which a number stands at most once. It never allocates after NewQueue.
type Queue struct {
	ring       []int32
	queued     []bool
	head, size int
}

// NewQueue returns an empty queue for the numbers below size.
func NewQueue(size int) *Queue {
	return &Queue{ring: make([]int32, size), queued: make([]bool, size)}
}

// Len returns how many numbers wait.
func (q *Queue) Len() int { return q.size }

// Push adds k unless it waits already.
func (q *Queue) Push(k int32) {
	if q.queued[k] {
		return
	}
	q.queued[k] = true
	at := q.head + q.size
	if at >= len(q.ring) {
		at -= len(q.ring)
	}
	q.ring[at] = k
	q.size++
}

// Pop removes the number that has waited longest.
func (q *Queue) Pop() int32 {
	k := q.ring[q.head]
	q.queued[k] = false
	q.size--
	if q.head++; q.head == len(q.ring) {
		q.head = 0
	}
	return k
}

// Clear empties the queue.
func (q *Queue) Clear() {
	for q.size > 0 {
		q.Pop()
	}
}
