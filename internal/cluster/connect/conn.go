package connect

import (
	"cmp"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/llp/llp/internal/protocol"
)

// Conn is a connection. The client holds its lock for the whole of each attempt to
// reconnect, which to a frozen or cut-off server is many seconds. So Conn keeps the
// state itself, and its own methods leave the client alone while that lasts.
type Conn struct {
	*nats.Conn
	log             *zap.Logger
	offline, closed atomic.Bool
}

// Online says whether there is a server just now.
func (c *Conn) Online() bool { return !c.offline.Load() }

// Err returns why a server has ended the connection for good, or nil.
func (c *Conn) Err() error {
	if !c.closed.Load() {
		return nil
	}
	return cmp.Or(c.LastError(), nats.ErrConnectionClosed)
}

// Settle gives what was posted a moment to reach the server.
func (c *Conn) Settle() {
	if c.Online() {
		_ = c.FlushTimeout(time.Second) // a frame may always be lost
	}
}

// Close ends the connection.
func (c *Conn) Close() {
	if c.Online() {
		c.Conn.Close()
	} else {
		go c.Conn.Close()
	}
}

// Listen delivers a subject's messages to inbox until stop is called.
func (c *Conn) Listen(subject string, inbox chan *nats.Msg) (stop func(), err error) {
	subscription, err := c.ChanSubscribe(subject, inbox)
	return func() { go func() { _ = subscription.Unsubscribe() }() }, err // it fails only if the connection has gone
}

func (c *Conn) handlers() []nats.Option {
	return []nats.Option{
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			c.offline.Store(true)
			c.log.Info("lost the broker", zap.Error(err))
		}),
		nats.ReconnectHandler(func(*nats.Conn) {
			c.offline.Store(false)
			c.log.Info("reached a broker again")
		}),
		nats.ClosedHandler(func(*nats.Conn) { c.closed.Store(true) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { c.log.Warn("NATS reports", zap.Error(err)) }),
	}
}

// Payload returns the most bytes that a frame may have on this server.
func (c *Conn) Payload() (int, error) {
	if c.MaxPayload() < protocol.MinFrame {
		return 0, fmt.Errorf("the NATS server's max_payload is %d bytes, and llp needs %d", c.MaxPayload(), protocol.MinFrame)
	}
	return int(min(c.MaxPayload(), protocol.MaxFrame)), nil
}

// Post publishes a frame and returns its size. A failure is one more lost frame.
func (c *Conn) Post(subject string, f *protocol.Frame) int {
	data := protocol.Encode(f)
	if !c.Online() {
		return len(data)
	}
	if err := c.Publish(subject, data); err != nil {
		c.log.Debug("a frame was not sent", zap.Error(err))
	}
	return len(data)
}

// Read decodes a message, or logs why it is dropped and returns nil.
func (c *Conn) Read(message *nats.Msg) *protocol.Frame {
	f, err := protocol.Decode(message.Data)
	if err != nil {
		c.Drop(message, err.Error())
		return nil
	}
	return f
}

// Drop logs a message that is being ignored.
func (c *Conn) Drop(message *nats.Msg, why string) {
	c.log.Warn("dropped a message", zap.String("why", why), zap.String("subject", message.Subject))
}
