package systemtest

import (
	"net"
	"slices"
	"testing"
)

// secret is a part of every token and password here.
const secret = "s3cr3t"

// both starts a coordinator and a process, each between an environment and flags.
func both(t *testing.T, env []string, flags ...string) (job, process *program) {
	t.Helper()
	flags = append([]string{"--log-level", "debug"}, flags...)
	return start(t, slices.Concat(env, []string{"coordinator", "solve", figure2, "--processes", "1", "--format", "json"}, flags)...),
		start(t, slices.Concat(env, []string{"process"}, flags)...)
}

// admitted checks that both programs get in, and keep hidden to themselves.
func admitted(t *testing.T, hidden string, env []string, flags ...string) {
	t.Helper()
	job, process := both(t, env, flags...)
	checkFigure2(job)
	process.await("took a block")
	process.kill()
	job.neverSaid(hidden)
	process.neverSaid(hidden)
}

// refused checks that both programs exit with the code, say why, and give no secret away.
func refused(t *testing.T, code int, why string, flags ...string) {
	t.Helper()
	job, process := both(t, nil, flags...)
	job.exits(code, why).neverSaid(secret)
	process.exits(code, why).neverSaid(secret)
}

func TestToken(t *testing.T) {
	t.Parallel()
	const token = "right-" + secret
	file := write(t, "token", []byte(token+"\n"))
	b := startBroker(t, "--token-file", file, "--log-level", "debug")
	admitted(t, secret, []string{"NATS_TOKEN=" + token}, "--nats", b.url)
	admitted(t, secret, nil, "--nats", b.url, "--token-file", file)
	admitted(t, secret, nil, "--nats", "nats://"+token+"@"+b.address)

	refused(t, 1, "check the token", "--nats", b.url)
	refused(t, 1, "check the token", "--nats", b.url, "--token", "wrong-"+secret)
	refused(t, 1, b.url, "--nats", "nats://user:"+secret+"@"+b.address)
	refused(t, 2, "percent-encode", "--nats", "nats://user:"+secret+"%@"+b.address)
	refused(t, 2, "--token-file", "--nats", b.url, "--token-file", write(t, "empty", nil))
	start(t, "NATS_TOKEN="+token, "process", "--help").exits(0).neverSaid(secret)
	b.kill()
	b.neverSaid(secret)
}

func TestProcessExitsWhenItsTokenIsWithdrawn(t *testing.T) {
	t.Parallel()
	b := startBroker(t, "--token", "old-"+secret)
	process := startProcesses(t, 1, b.url, "--token", "old-"+secret)[0]
	b.kill()
	b.flags = []string{"--token", "new-" + secret}
	b.restart()
	process.exits(1, "closed the connection for good").neverSaid(secret)
}

func TestCredentialsFile(t *testing.T) {
	t.Parallel()
	options, creds, seed := operate(t)
	url := startServer(t, options)
	admitted(t, seed, nil, "--nats", url, "--creds", creds)
	admitted(t, seed, []string{"NATS_CREDS=" + creds}, "--nats", url)

	_, strangers, _ := operate(t)
	refused(t, 1, "--creds", "--nats", url, "--creds", strangers)
	refused(t, 2, "--creds", "--nats", url, "--creds", creds+".missing")
}

func TestTLS(t *testing.T) {
	t.Parallel()
	authority, other := certify(t, nil), certify(t, nil)
	client, stranger := certify(t, authority), certify(t, other)
	b := startBroker(t, certify(t, authority).flags(authority)...)
	at := func(flags ...string) []string { return append([]string{"--nats", b.url}, flags...) }
	admitted(t, "PRIVATE KEY", nil, at(client.flags(authority)...)...)
	admitted(t, "PRIVATE KEY", []string{"NATS_CA=" + authority.certFile, "NATS_CERT=" + client.certFile, "NATS_KEY=" + client.keyFile}, at()...)

	refused(t, 1, "give the authority", at(client.flags(other)...)...)
	refused(t, 1, "--tls-ca", at()...)
	refused(t, 1, "--tls-cert", at("--tls-ca", authority.certFile)...)
	refused(t, 1, "--tls-cert", at(stranger.flags(authority)...)...)
	refused(t, 2, "--tls-key", at("--tls-cert", client.certFile)...)
	refused(t, 1, "has no TLS", "--nats", startBroker(t).url, "--tls-ca", authority.certFile)
}

func TestBrokerRefusesToStart(t *testing.T) {
	t.Parallel()
	start(t, "coordinator", "broker", "--listen", "0.0.0.0:0").exits(2, "beyond loopback", "--insecure")
	taken := startBroker(t).address
	start(t, "coordinator", "broker", "--listen", taken).exits(1, taken, "bind")
}

// freeAddress returns a loopback address on which nothing listened a moment ago.
func freeAddress(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, listener.Close())
	return listener.Addr().String()
}

func TestJobAcrossClusteredBrokers(t *testing.T) {
	t.Parallel()
	authority := certify(t, nil)
	guards := append(certify(t, authority).flags(authority), "--token", secret)
	hub := freeAddress(t)
	first := startBroker(t, append([]string{"--cluster", hub, "--log-level", "debug"}, guards...)...)
	second := startBroker(t, append([]string{"--cluster", "127.0.0.1:0", "--routes", hub, "--log-level", "debug"}, guards...)...)
	startProcesses(t, 4, second.url, guards...)
	job := solve(t, figure2, append([]string{"--nats", first.url, "--job", "j"}, guards...)...)
	checkFigure2(job.exits(0, "has no JetStream"))
	for _, b := range []*broker{first, second} {
		b.kill()
		b.neverSaid(secret)
	}
}
