package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/input"
)

// wanted says what each type of flag takes. The only fractions are chances.
var wanted = map[string]string{
	"bool":     "true or false",
	"int":      "a whole number",
	"uint64":   "a whole number from 0 up",
	"float64":  "a chance, which is a number from 0 to 1",
	"duration": "a time with a unit, such as 30s",
}

// Reword turns pflag's refusal of a value into one that says what the flag takes.
// It leaves other errors as they are.
func Reword(err error) error {
	refusal, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok {
		return err
	}
	flag, kind, text := "--"+refusal.GetFlag().Name, refusal.GetFlag().Value.Type(), refusal.GetValue()
	if number, percent := strings.CutSuffix(text, "%"); percent && kind == "float64" {
		if chance, _, err := decimal.Parse(strings.TrimSpace(number) + "e-2"); err == nil {
			return input.Errorf(flag, "a chance is a number from 0 to 1, so write %s as %s", text, chance)
		}
	}
	switch {
	case errors.Is(err, strconv.ErrRange):
		return input.Errorf(flag, "%s is out of range", text)
	case wanted[kind] == "":
		return input.Errorf(flag, "%v", refusal.Unwrap())
	}
	return input.Errorf(flag, "%q is not %s", text, wanted[kind])
}
