package main

import (
	"encoding/json"
	"strconv"
	"testing"
)

func TestKnownFairest(t *testing.T) {
	eachLine(t, known(t, "cases", "fairest.jsonl"), func(t *testing.T, number int, line []byte) {
		var c struct {
			Instance            json.RawMessage
			Egalitarian, Regret object
		}
		decodeJSON(t, line, &c)
		for objective, want := range map[string]object{"egalitarian": c.Egalitarian, "regret": c.Regret} {
			code, engine := 0, "local"
			if want == nil {
				code = 3
			}
			if number%10 == 0 {
				engine = "nats"
			}
			for _, flags := range [][]string{{engine}, {"sim", "--seed", strconv.Itoa(number), "--loss", "0.2", "--crashes", "1"}} {
				result := call(t, code, c.Instance, append([]string{"solve", "-", "--optimize", objective, "--engine"}, flags...)...)
				for _, key := range []string{"values", "objective"} {
					expect(t, result, key, want[key])
				}
			}
		}
	})
}
