package broker

import (
	"fmt"
	"strings"
	"sync"

	"go.uber.org/zap"
)

// logger passes the server's log on, and keeps a fatal error, which the server
// reports in no other way.
type logger struct {
	log   *zap.SugaredLogger
	mu    sync.Mutex
	fatal error
}

func (l *logger) Noticef(format string, args ...any) { l.log.Debugf(format, args...) }
func (l *logger) Debugf(string, ...any)              {}
func (l *logger) Tracef(string, ...any)              {}
func (l *logger) Errorf(format string, args ...any)  { l.log.Warnf(format, args...) }

// Warnf is loud about damage alone. The rest, such as an index that is out of date
// after kill -9, the server and the protocol put right by themselves.
func (l *logger) Warnf(format string, args ...any) {
	text := strings.TrimSpace(fmt.Sprintf(format, args...))
	if strings.Contains(format, "metafile") || strings.Contains(text, "corrupt") || strings.Contains(format, "Error recreating stream") {
		l.log.Warnw(damaged, "why", text)
	} else {
		l.log.Info(text)
	}
}

func (l *logger) Fatalf(format string, args ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.fatal = fmt.Errorf(format, args...)
}

func (l *logger) failure() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.fatal
}
