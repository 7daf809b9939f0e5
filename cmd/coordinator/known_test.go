package main

import (
	"bytes"
	"encoding/json"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/llp/llp/internal/cli"
)

// These tests run the program on cases and public data with known answers, which
// are not part of the project. LLP_KNOWN names the folder that has cases/ and data/.
// With LLP_KNOWN_NATS set, every case runs on real processes.
func known(t *testing.T, path ...string) string {
	root := os.Getenv("LLP_KNOWN")
	if root == "" {
		t.Skip("LLP_KNOWN is not set")
	}
	return filepath.Join(append([]string{root}, path...)...)
}

type object = map[string]any

func decodeJSON(t *testing.T, text []byte, into any) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(into); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
}

// call runs the program with --format json, and fails unless it exits with code.
func call(t *testing.T, code int, stdin []byte, args ...string) object {
	t.Helper()
	args = append(args, "--format", "json", "--timeout", "2m")
	var stdout, stderr bytes.Buffer
	var got int
	// Starting the program costs far more than a small case, so those that need no
	// processes run the same command within this one.
	if slices.Contains(args, "local") || slices.Contains(args, "sim") || args[0] == "all" || args[0] == "slice" {
		if at := slices.Index(args, "-"); at >= 0 {
			args[at] = filepath.Join(t.TempDir(), "input")
			if err := os.WriteFile(args[at], stdin, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		root := command()
		root.SetArgs(args)
		root.SetOut(&stdout)
		got = cli.Run(root)
	} else {
		cmd := exec.Command("coordinator", args...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(stdin), &stdout, &stderr
		_ = cmd.Run() // the exit code says how it went
		got = cmd.ProcessState.ExitCode()
	}
	if got != code {
		t.Fatalf("%v: exit code %d, want %d\n%s%s%s", args, got, code, stdin, &stdout, &stderr)
	}
	var result object
	if code != 2 {
		decodeJSON(t, stdout.Bytes(), &result)
	}
	return result
}

func eachLine(t *testing.T, file string, test func(t *testing.T, number int, line []byte)) {
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for k, line := range bytes.Split(bytes.TrimSpace(data), []byte("\n")) {
		t.Run(strconv.Itoa(k+1), func(t *testing.T) {
			t.Parallel()
			test(t, k+1, line)
		})
	}
}

func TestKnownCases(t *testing.T) {
	for name, algorithms := range map[string][]string{
		"marriage": nil, "hospitals": nil, "supervisors": nil, "jobs": nil, "system": nil, "market": {"unit", "dgs"},
		"seats": {"unit", "dgs"}, "paths": {"b"},
	} {
		t.Run(name, func(t *testing.T) {
			eachLine(t, known(t, "cases", name+".jsonl"), func(t *testing.T, number int, line []byte) {
				var c struct {
					Instance        json.RawMessage
					Least, Greatest object
					Count           json.Number
				}
				decodeJSON(t, line, &c)
				code := 0
				if c.Least == nil {
					code = 3
				}
				faulty := []string{"--engine", "sim", "--seed", strconv.Itoa(number), "--loss", "0.2", "--crashes", "1"}
				// Starting processes is most of this test's time, so the cases take turns at it.
				runs := [][]string{{"--engine", "local"}, faulty}
				if number%5 == 0 || os.Getenv("LLP_KNOWN_NATS") != "" {
					runs[0] = []string{"--engine", "nats"}
				}
				for _, algorithm := range algorithms {
					runs = append(runs, []string{"--engine", "local", "--algorithm", algorithm})
				}
				for _, flags := range runs {
					expect(t, call(t, code, c.Instance, append([]string{"solve", "-"}, flags...)...), "values", c.Least)
				}
				if c.Count != "" {
					expect(t, call(t, code, c.Instance, "all", "-", "--count"), "count", c.Count)
				}
				if c.Greatest != nil {
					expect(t, call(t, 0, c.Instance, append([]string{"solve", "-", "--greatest"}, faulty...)...), "values", c.Greatest)
					if got := countIdeals(t, call(t, 0, c.Instance, "slice", "-")); strconv.Itoa(got) != string(c.Count) {
						t.Errorf("the slice has %d ideals, want %s", got, c.Count)
					}
				}
			})
		})
	}
}

func expect[T any](t *testing.T, result object, key string, want T) {
	t.Helper()
	if got, _ := result[key].(T); !reflect.DeepEqual(got, want) {
		t.Errorf("%s is %v, want %v", key, result[key], want)
	}
}

func countIdeals(t *testing.T, slice object) int {
	var poset struct {
		Elements []object
		Covers   [][2]int
	}
	text, err := json.Marshal(slice)
	if err != nil {
		t.Fatal(err)
	}
	decodeJSON(t, text, &poset)
	in := make([]bool, len(poset.Elements))
	var count func(k int) int
	count = func(k int) int {
		if k == len(in) {
			return 1
		}
		in[k] = false
		total := count(k + 1)
		if !slices.ContainsFunc(poset.Covers, func(c [2]int) bool { return c[1] == k && !in[c[0]] }) {
			in[k] = true
			total += count(k + 1)
		}
		return total
	}
	return count(0)
}

func TestKnownReports(t *testing.T) {
	eachLine(t, known(t, "cases", "reported.jsonl"), func(t *testing.T, _ int, line []byte) {
		var c struct {
			Instance json.RawMessage
			Args     []string
			Exit     int
			Expect   object
		}
		decodeJSON(t, line, &c)
		result := call(t, c.Exit, c.Instance, append([]string{"solve", "-"}, c.Args...)...)
		for key, want := range c.Expect {
			if members, ok := want.(object); ok {
				got, _ := result[key].(object)
				for name, value := range members {
					expect(t, got, name, value)
				}
			} else {
				expect(t, result, key, want)
			}
		}
	})
}

func TestKnownData(t *testing.T) {
	sheets := "marriage/student_preference.csv marriage/project_preference.csv --scores --capacity marriage/project_capacity.csv --break-ties order"
	// A fact is a path into the result; "sum", "list" and "ones" sum up the values.
	for command, facts := range map[string]map[string]string{
		"paths/rome99.gr --processes 2":    {"values.3353": "30305", "sum": "116006476"},
		"paths/rome99.gr --processes 7":    {"sum": "116006476"},
		"paths/rome99.gr --algorithm b":    {"sum": "116006476"},
		"paths/tinyEWD.txt --source 0":     {"list": "0 1.05 0.26 0.99 0.38 0.73 1.51 0.6"},
		"paths/tinyEWDn.txt --source 0":    {"list": "0 0.93 0.26 0.99 0.26 0.61 1.51 0.6"},
		"paths/tinyEWDnc.txt --source 0":   {"cycle": `["4","5"]`},
		"paths/mediumEWD.txt --source 0":   {"sum": "145.38692"},
		"paths/example-directed.e":         {"values.3": "0.5", "values.4": "0.83", "values.2": "null"},
		"paths/karate.mtx":                 {"sum": "58"},
		"paths/4.wel":                      {"values.1": "19", "values.13": "6"},
		"jobs/j301_1.sm":                   {"makespan": "38", "stats.processes": "32"},
		"jobs/j601_1.sm":                   {"makespan": "77"},
		"jobs/j1201_1.sm --processes each": {"makespan": "99", "stats.processes": "122"},
		"jobs/PSP1.SCH":                    {"starts.11": "26"},
		"jobs/ubo500-1.sch":                {"starts.501": "1195"},
		"jobs/robot.stg":                   {"makespan": "569"},
		"market/assign100.txt --minimize":  {"total": "305"},
		"market/assign500.txt --minimize":  {"total": "991"},
		"market/bookdata.txt":              {"total": "936", "list": "11 6 9 10 19 1 11 6 6 6 0 3 0 6 0 0 6 11 0 8 8 8 3 0 3 0"},
		sheets:                             {"sum": "6706", "ones": "249"},
	} {
		t.Run(command, func(t *testing.T) {
			args, code := []string{"solve"}, 0
			for _, word := range strings.Fields(command) {
				if strings.Contains(word, "/") {
					word = known(t, "data", word)
				}
				args = append(args, word)
			}
			if facts["cycle"] != "" {
				code = 3
			}
			result := call(t, code, nil, args...)
			for path, want := range facts {
				if got := fact(t, result, path); got != want {
					t.Errorf("%s is %s, want %s", path, got, want)
				}
			}
		})
	}
}

func fact(t *testing.T, result object, path string) string {
	values, _ := result["values"].(object)
	var list []string
	sum, ones := new(big.Rat), 0
	for name := range len(values) + 1 {
		if n, ok := values[strconv.Itoa(name)].(json.Number); ok {
			r, _ := new(big.Rat).SetString(string(n))
			if list, sum = append(list, string(n)), sum.Add(sum, r); n == "1" {
				ones++
			}
		}
	}
	switch path {
	case "sum":
		digits, _ := sum.FloatPrec()
		return sum.FloatString(digits)
	case "list":
		return strings.Join(list, " ")
	case "ones":
		return strconv.Itoa(ones)
	}
	var at any = result
	for key := range strings.SplitSeq(path, ".") {
		members, _ := at.(object)
		var found bool
		if at, found = members[key]; !found {
			t.Fatalf("there is no %s", path)
		}
	}
	text, _ := json.Marshal(at)
	return string(text)
}
