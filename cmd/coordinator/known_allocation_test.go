package main

import (
	"encoding/json"
	"os"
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
			code, runs := 0, [][]string{{"sim", "--seed", strconv.Itoa(number), "--loss", "0.2", "--crashes", "1"}}
			if want == nil {
				code = 3
			}
			if number%10 == 0 || os.Getenv("LLP_KNOWN_NATS") != "" {
				runs = append(runs, []string{"nats"})
			}
			for _, flags := range runs {
				result := call(t, code, c.Instance, append([]string{"solve", "-", "--optimize", objective, "--engine"}, flags...)...)
				for _, key := range []string{"values", "objective"} {
					expect(t, result, key, want[key])
				}
			}
		}
	})
}
