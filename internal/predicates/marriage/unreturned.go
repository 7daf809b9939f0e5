package marriage

// Unreturned counts the listings that the other side does not return, and names the
// first. Where lists are shared, only the proposers' listings count, since such a
// list is not about any one receiver.
func (in *Instance) Unreturned() (count int, lister, listed string) {
	chosen, ranked := listings(in.Choices), listings(in.Rankings)
	if chosen+ranked == 2*in.Proposers.Len()*in.Receivers.Len() {
		return 0, "", ""
	}
	rankings, used := in.rankings()
	unreturned, j, z := oneSided(in.Choices, rankings, used)
	if count = unreturned; !in.sharesLists() {
		count += ranked - (chosen - unreturned)
	}
	if unreturned > 0 {
		return count, in.Proposers.At(j), in.Receivers.At(z)
	} else if count > 0 {
		_, z, j = oneSided(in.Rankings, in.Choices, nil)
		return count, in.Receivers.At(z), in.Proposers.At(j)
	}
	return 0, "", ""
}

func listings(lists [][]int32) (count int) {
	for _, list := range lists {
		count += len(list)
	}
	return count
}

// oneSided counts the entries of lists that others do not return, and returns the first.
// An entry goes by the list of its own number among others, unless used says which.
func oneSided(lists, others [][]int32, used []int32) (count, lister, listed int) {
	// listedBy[start[i]:start[i+1]] will be those who list i.
	start := make([]int, len(lists)+2)
	for _, list := range others {
		for _, i := range list {
			start[i+2]++
		}
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	listedBy := make([]int32, start[len(start)-1])
	for other, list := range others {
		for _, i := range list {
			listedBy[start[i+1]] = int32(other)
			start[i+1]++
		}
	}
	returns := make([]int, len(others)) // 1 + the latest i whom each was seen to list
	for i, list := range lists {
		for _, other := range listedBy[start[i]:start[i+1]] {
			returns[other] = i + 1
		}
		for _, other := range list {
			goesBy := other
			if used != nil {
				goesBy = used[other]
			}
			if returns[goesBy] != i+1 {
				if count++; count == 1 {
					lister, listed = i, int(other)
				}
			}
		}
	}
	return count, lister, listed
}
