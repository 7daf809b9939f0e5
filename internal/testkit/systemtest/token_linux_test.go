package systemtest

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The embedded broker's token is known to no test, so this one shows that a child
// is given nothing in which it could be.
func TestTokenIsOnNoCommandLine(t *testing.T) {
	t.Parallel()
	job := endlessRing.solve(t)
	pids := job.children()
	job.await(underWay)
	read := func(pid int, name string) []string {
		data, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", pid, name))
		must(t, err)
		return strings.Split(strings.TrimSuffix(string(data), "\x00"), "\x00")
	}
	inherited, harmless := read(job.cmd.Process.Pid, "environ"), regexp.MustCompile(`^\w+=\d$`)
	for block, pid := range pids {
		if args := strings.Join(read(pid, "cmdline")[1:], " "); args != fmt.Sprint("process --index ", block) {
			t.Errorf("block %d has the arguments %q", block, args)
		}
		for _, variable := range read(pid, "environ") {
			if !slices.Contains(inherited, variable) && !harmless.MatchString(variable) {
				t.Errorf("block %d was given the variable %q", block, variable)
			}
		}
	}
}
