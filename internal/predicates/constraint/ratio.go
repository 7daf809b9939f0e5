package constraint

import (
	"math/big"
	"math/bits"

	"github.com/llp/llp/internal/values/decimal"
)

// ratio is an exact fraction. It allocates only if a part of it passes 62 bits.
type ratio struct {
	// num / den is in lowest terms, with den above 0. They are unused if large is set.
	num, den int64
	large    *big.Rat
}

const smallBits = 62

var (
	zero     = whole(0)
	one      = whole(1)
	minusOne = whole(-1)
)

func whole(n int64) ratio { return fraction(n, 1) }

// fraction returns num / den, where den is above 0.
func fraction(num, den int64) ratio {
	if magnitude(num) > smallBits || magnitude(den) > smallBits {
		return ofBig(big.NewRat(num, den))
	}
	if den == 1 {
		return ratio{num: num, den: 1}
	}
	common := den
	for rest := max(num, -num); rest != 0; {
		common, rest = rest, common%rest
	}
	return ratio{num: num / common, den: den / common}
}

// ofUnits returns units / 10^places.
func ofUnits(units int64, places int) ratio { return fraction(units, decimal.Pow10(places)) }

func ofBig(r *big.Rat) ratio {
	if max(r.Num().BitLen(), r.Denom().BitLen()) > smallBits {
		return ratio{large: r}
	}
	return ratio{num: r.Num().Int64(), den: r.Denom().Int64()}
}

func magnitude(n int64) int { return bits.Len64(uint64(max(n, -n))) }

func (r ratio) big() *big.Rat {
	if r.large != nil {
		return r.large
	}
	return big.NewRat(r.num, r.den)
}

// bits returns the length of the longer of the numerator and the denominator.
func (r ratio) bits() int {
	if r.large != nil {
		return max(r.large.Num().BitLen(), r.large.Denom().BitLen())
	}
	return max(magnitude(r.num), magnitude(r.den))
}

func (r ratio) sign() int {
	if r.large != nil {
		return r.large.Sign()
	}
	return int(min(max(r.num, -1), 1))
}

func (r ratio) add(other ratio) ratio {
	switch {
	case r.den == 1 && other.den == 1:
		return whole(r.num + other.num)
	case r.bits()+other.bits() > smallBits:
		return ofBig(new(big.Rat).Add(r.big(), other.big()))
	}
	return fraction(r.num*other.den+other.num*r.den, r.den*other.den)
}

func (r ratio) mul(other ratio) ratio {
	if r.bits()+other.bits() > smallBits+1 {
		return ofBig(new(big.Rat).Mul(r.big(), other.big()))
	}
	return fraction(r.num*other.num, r.den*other.den)
}

func (r ratio) negated() ratio {
	if r.large != nil {
		return ratio{large: new(big.Rat).Neg(r.large)}
	}
	return ratio{num: -r.num, den: r.den}
}

func (r ratio) abs() ratio {
	if r.sign() < 0 {
		return r.negated()
	}
	return r
}

// inverse returns 1 / r, where r is not 0.
func (r ratio) inverse() ratio {
	if r.large != nil {
		return ratio{large: new(big.Rat).Inv(r.large)}
	}
	return ratio{num: r.den * int64(r.sign()), den: max(r.num, -r.num)}
}

func (r ratio) denominator() ratio {
	if r.large != nil {
		return ofBig(new(big.Rat).SetInt(r.large.Denom()))
	}
	return whole(r.den)
}

func (r ratio) compare(other ratio) int { return r.add(other.negated()).sign() }

// wide returns a whole number of at most 127 bits.
func (r ratio) wide() Wide {
	if r.large != nil {
		return wideOfBig(r.large.Num())
	}
	return wideOf(r.num)
}
