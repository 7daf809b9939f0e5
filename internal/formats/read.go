// Package formats turns the user's files into a problem statement. It tells the
// format from the flags, the extension or the content. Whatever it has to guess
// it says in a warning, and what it cannot tell it refuses, naming the flag that
// settles it.
package formats

import (
	"bytes"
	"slices"

	"github.com/llp/llp/internal/predicates/catalog"
	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/document"
)

// Input is what the files state, and what the user should know of their reading.
type Input struct {
	problem.Statement
	Warnings []string
}

// format is one value of --input-format.
type format struct {
	name       string
	kind       string // "" where the file says
	extensions []string
	read       func(*source) (problem.Instance, error)
}

var formats = []format{
	{"json", "", []string{".json"}, documentReader(document.JSON)},
	{"yaml", "", []string{".yaml", ".yml"}, documentReader(document.YAML)},
	{"dimacs", "paths", []string{".gr"}, readDIMACS},
	{"mtx", "paths", []string{".mtx"}, readMatrixMarket},
	{"edges", "paths", []string{".el", ".wel", ".e", ".edges", ".edgelist"}, tableReader((*sheet).edges)},
	{"psplib", "jobs", []string{".sm"}, readPSPLIB},
	{"sch", "jobs", []string{".sch"}, readProGenMax},
	{"stg", "jobs", []string{".stg"}, readTaskGraph},
	{"orlib", "market", nil, tableReader((*sheet).orLibrary)},
	{"csv", "", []string{".csv", ".tsv", ".xlsx"}, readTable},
}

// Names returns the values of --input-format. The extension of a format, such
// as "gr", is taken too.
func Names() []string {
	var all []string
	for _, f := range formats {
		all = append(all, f.name)
	}
	return all
}

func formatNamed(name string) (format, bool) {
	i := slices.IndexFunc(formats, func(f format) bool {
		return f.name == name || slices.Contains(f.extensions, "."+name)
	})
	if i < 0 {
		return format{}, false
	}
	return formats[i], true
}

// source is the files of one instance while they are read.
type source struct {
	*text.File // the first
	opts       Options
	files      []*text.File
	statement  problem.Statement
}

// Read reads one instance: from one file, or from the two sheets of a marriage.
// A mistake of the user's comes back as an *input.Error.
func Read(files []string, opts Options) (*Input, error) {
	if err := opts.check(files); err != nil {
		return nil, err
	}
	s := &source{opts: opts}
	defer func() {
		for _, file := range s.files {
			file.Close()
		}
	}()
	for _, name := range files {
		if _, err := s.open(name); err != nil {
			return nil, err
		}
	}
	s.File = s.files[0]
	f, err := s.recognise()
	if err != nil {
		return nil, err
	}
	if s.statement.Instance, err = f.read(s); err != nil {
		return nil, err
	}
	if err := s.applyFlags(); err != nil {
		return nil, err
	}
	if in, ok := s.statement.Instance.(*marriage.Instance); ok {
		s.warnUnreturned(in)
	}
	in := &Input{Statement: s.statement}
	for _, file := range s.files {
		in.Warnings = append(in.Warnings, file.Warnings()...)
	}
	return in, nil
}

func (s *source) open(name string) (*text.File, error) {
	file, err := text.Open(name, text.Options{Encoding: s.opts.Encoding, Stdin: s.opts.Stdin})
	if err != nil {
		return nil, err
	}
	s.files = append(s.files, file)
	if head, whole := file.Head(); whole && len(bytes.TrimSpace(head)) == 0 {
		return nil, file.Errorf(0, "the file is empty")
	}
	return file, nil
}

func documentReader(parse func(*text.File) (document.Value, error)) func(*source) (problem.Instance, error) {
	return func(s *source) (problem.Instance, error) {
		top, err := parse(s.File)
		if err != nil {
			return nil, err
		}
		s.statement, err = catalog.Decode(top, s.opts.Problem)
		return s.statement.Instance, err
	}
}

func tableReader(read func(*sheet) (problem.Instance, error)) func(*source) (problem.Instance, error) {
	return func(s *source) (problem.Instance, error) {
		t, err := s.table(0)
		if err != nil {
			return nil, err
		}
		return read(t)
	}
}
