package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
)

func TestTheCommandInARowRepeatsItsRun(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no POSIX shell")
	}
	dir := t.TempDir()
	instance := `{"problem": "paths", "source": "s", "edges": [["s", "x", 1], ["x", "y", 2], ["s", "y", 9]]}`
	if err := os.WriteFile(filepath.Join(dir, "it's a graph.json"), []byte(instance), 0o600); err != nil {
		t.Fatal(err)
	}
	shell := func(command string) []byte {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
		cmd.Dir = dir
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v", command, err)
		}
		return out
	}
	rows, err := csv.NewReader(bytes.NewReader(shell(`coordinator experiment it*.json --where 'y >= x + 5' --undirected ` +
		`--kind marriage,paths,market,jobs,system --size 9 --algorithm default,b --detector safra ` +
		`--loss 0.1 --delay 2ms..5ms --crashes 1 --seed 7 --seeds 2 --out -`))).ReadAll()
	if err != nil || len(rows) != 1+16 {
		t.Fatalf("%d lines (%v), want a header and 16 rows", len(rows), err)
	}
	for _, row := range rows[1:] {
		command := row[slices.Index(rows[0], "command")]
		var repeated struct{ Stats map[string]any }
		if err := json.Unmarshal(shell(command+" --format json"), &repeated); err != nil {
			t.Fatal(err)
		}
		simulated, _ := repeated.Stats["sim"].(map[string]any)
		maps.Copy(repeated.Stats, simulated)
		for name, value := range repeated.Stats {
			want, numeric := value.(float64)
			column := max(slices.Index(rows[0], name), slices.Index(rows[0], "actual_"+name))
			if !numeric {
				continue
			} else if column < 0 {
				t.Fatalf("no column has %s", name)
			}
			if got, err := strconv.ParseFloat(row[column], 64); err != nil || max(got-want, want-got) > 1e-9 {
				t.Errorf("%s: %s is %v, but the row has %s", command, name, want, row[column])
			}
		}
	}
}
