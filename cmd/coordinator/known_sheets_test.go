package main

import (
	"bytes"
	"encoding/json"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// contains says whether got has all that want has. Numbers are compared by value.
func contains(got, want any) bool {
	switch want := want.(type) {
	case object:
		members, ok := got.(object)
		for key, value := range want {
			member, found := members[key]
			ok = ok && found && contains(member, value)
		}
		return ok
	case json.Number:
		number, _ := got.(json.Number)
		a, ok := new(big.Rat).SetString(string(number))
		b, _ := new(big.Rat).SetString(string(want))
		return ok && a.Cmp(b) == 0
	}
	return got == want
}

func TestKnownSheets(t *testing.T) {
	for _, name := range []string{"sheets", "allocation"} {
		t.Run(name, func(t *testing.T) {
			eachLine(t, known(t, "cases", name+".jsonl"), func(t *testing.T, number int, line []byte) {
				var c struct {
					Why    string
					Files  map[string]string
					Args   []string
					Exit   int
					Expect object
					OrSays string `json:"or_says"`
				}
				decodeJSON(t, line, &c)
				engine := []string{"--engine", "local"}
				if name == "allocation" {
					engine = []string{"--engine", "sim", "--seed", strconv.Itoa(number), "--loss", "0.2", "--crashes", "1"}
				}
				cmd := exec.Command("coordinator", slices.Concat([]string{"solve", "--format", "json"}, engine, c.Args)...)
				var stderr bytes.Buffer
				cmd.Dir, cmd.Stderr = t.TempDir(), &stderr
				for file, content := range c.Files {
					if err := os.WriteFile(filepath.Join(cmd.Dir, file), []byte(content), 0o600); err != nil {
						t.Fatal(err)
					}
				}
				stdout, _ := cmd.Output()
				code, result := cmd.ProcessState.ExitCode(), object{}
				if code == 0 {
					decodeJSON(t, stdout, &result)
				}
				right, doubted := code == c.Exit && contains(result, c.Expect), c.OrSays != "" && strings.Contains(stderr.String(), c.OrSays)
				if !right && !doubted || code == 0 && result["read"] == nil {
					t.Errorf("%s: exit code %d\n%s%s\nwant %d and %v", c.Why, code, stdout, &stderr, c.Exit, c.Expect)
				}
			})
		})
	}
}

func TestKnownAllocationFiles(t *testing.T) {
	run := func(command string) object {
		args := strings.Fields(command)
		for k, word := range args {
			if strings.HasSuffix(word, ".csv") || strings.HasSuffix(word, ".txt") {
				args[k] = known(t, "data", "allocation", word)
			}
		}
		return call(t, 0, nil, args...)
	}
	for command, want := range map[string][3]int64{
		"solve students.csv projects.csv supervisors.csv --priority rank --engine sim --loss 0.2 --crashes 2": {93, 46, 203},
		"solve residents4000.csv programs4000.csv":                                                            {3666, 3106, 4993},
	} {
		result := run(command)
		var got [3]int64 // the placed, those at their first choice, and the sum of their choice numbers
		for name, partner := range result["matching"].(object) {
			if choice, _ := result["values"].(object)[name].(json.Number).Int64(); partner != nil {
				if got[0], got[2] = got[0]+1, got[2]+choice; choice == 1 {
					got[1]++
				}
			}
		}
		if got != want {
			t.Errorf("%s gives %v, want %v", command, got, want)
		}
	}
	expect(t, run("solve hr0.txt --break-ties order --engine local"), "matching", object{"1": "1", "2": "4", "3": "2", "4": "2", "5": "3", "6": "1"})
	expect(t, run("all eight.txt --count"), "count", json.Number("23"))
	expect(t, run("solve eight.txt --optimize egalitarian"), "objective", json.Number("54"))
}
