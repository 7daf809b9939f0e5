package reading

import (
	"math/rand/v2"
	"strconv"
)

// TieAdvice ends the refusal of a tie.
const TieAdvice = "give --break-ties order, or --break-ties SEED for a lottery"

// Lots returns a lot for each receiver and each proposer, of which the lower wins
// a tie. Everyone breaks ties by the same lots, which is fairer to the proposers
// than a draw for each list. It returns nil if ties are refused.
func (o *Options) Lots(receivers, proposers int) (receiverLots, proposerLots []int) {
	if o.BreakTies == "" {
		return nil, nil
	}
	if seed, err := strconv.ParseInt(o.BreakTies, 10, 64); err == nil {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		return random.Perm(receivers), random.Perm(proposers)
	}
	return make([]int, receivers), make([]int, proposers) // equal lots leave the order of the file
}
