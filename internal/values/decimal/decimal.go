// Package decimal holds exact decimal numbers as whole counts of a unit, which
// is a power of ten. No count is ever further from zero than Max, so that the
// sum of two counts cannot wrap.
package decimal

import (
	"errors"
	"strconv"
)

const (
	// Max is the greatest count of units.
	Max int64 = 4_000_000_000_000_000_000
	// MaxPlaces is the finest decimal place that is kept.
	MaxPlaces = 9
)

var (
	// ErrSyntax means that the text is not a finite number.
	ErrSyntax = errors.New("is not a number")
	// ErrRange means that a count would pass Max.
	ErrRange = errors.New("does not fit: numbers are exact up to 4e18 units of the finest decimal place in use")
)

var powers = [...]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// Pow10 returns 10^n for n from 0 to 18.
func Pow10(n int) int64 { return powers[n] }

// Number is Units / 10^Places.
type Number struct {
	Units  int64
	Places int
}

// At returns n as a count of 10^-places, which must be no coarser than n.Places.
func (n Number) At(places int) (int64, error) {
	factor := powers[places-n.Places]
	if n.Units > Max/factor || n.Units < -Max/factor {
		return 0, ErrRange
	}
	return n.Units * factor, nil
}

// Floor returns the greatest count of 10^-places that is no more than n.
func (n Number) Floor(places int) (int64, error) {
	if places >= n.Places {
		return n.At(places)
	}
	unit := powers[n.Places-places]
	return (n.Units - (n.Units%unit+unit)%unit) / unit, nil
}

// Reduced returns n without trailing zeros, the form in which equal numbers are ==.
func (n Number) Reduced() Number {
	for n.Places > 0 && n.Units%10 == 0 {
		n.Units /= 10
		n.Places--
	}
	return n
}

// Append appends n in plain notation, without trailing zeros.
func (n Number) Append(dst []byte) []byte {
	n = n.Reduced()
	if n.Places == 0 {
		return strconv.AppendInt(dst, n.Units, 10)
	}
	if n.Units < 0 {
		dst = append(dst, '-')
		n.Units = -n.Units
	}
	unit := powers[n.Places]
	dst = strconv.AppendInt(dst, n.Units/unit, 10)
	point := len(dst)
	dst = strconv.AppendInt(dst, unit+n.Units%unit, 10)
	dst[point] = '.' // over the leading 1 that kept the fraction's zeros
	return dst
}

func (n Number) String() string { return string(n.Append(nil)) }

// Add returns a + b for counts within Max, and whether the sum is within Max.
func Add(a, b int64) (int64, bool) {
	sum := a + b
	return sum, sum <= Max && sum >= -Max
}
