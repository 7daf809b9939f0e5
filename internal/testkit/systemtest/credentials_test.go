package systemtest

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

// identity is a certificate for 127.0.0.1 and its key, also as files.
type identity struct {
	certificate       *x509.Certificate
	key               ed25519.PrivateKey
	certFile, keyFile string
}

// certify makes an identity. Without a signer, it is a new authority.
func certify(t *testing.T, signer *identity) *identity {
	t.Helper()
	public, key, err := ed25519.GenerateKey(nil)
	must(t, err)
	id := &identity{key: key, certificate: &x509.Certificate{
		Subject: pkix.Name{CommonName: rand.Text()}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
		IsCA: signer == nil, BasicConstraintsValid: true,
	}}
	if signer == nil {
		signer = id
	}
	signed, err := x509.CreateCertificate(rand.Reader, id.certificate, signer.certificate, public, signer.key)
	must(t, err)
	private, err := x509.MarshalPKCS8PrivateKey(key)
	must(t, err)
	id.certFile = write(t, "cert.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}))
	id.keyFile = write(t, "key.pem", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private}))
	return id
}

// flags presents the identity, and trusts an authority.
func (id *identity) flags(trusted *identity) []string {
	return []string{"--tls-cert", id.certFile, "--tls-key", id.keyFile, "--tls-ca", trusted.certFile}
}

func keyPair(t *testing.T, prefix nkeys.PrefixByte) (pair nkeys.KeyPair, public string) {
	t.Helper()
	pair, err := nkeys.CreatePair(prefix)
	must(t, err)
	public, err = pair.PublicKey()
	must(t, err)
	return pair, public
}

// operate returns the settings of a server with an operator and one account, a
// credentials file for a user of that account, and the secret seed in that file.
func operate(t *testing.T) (options *server.Options, creds, seed string) {
	t.Helper()
	operator, operatorID := keyPair(t, nkeys.PrefixByteOperator)
	account, accountID := keyPair(t, nkeys.PrefixByteAccount)
	user, userID := keyPair(t, nkeys.PrefixByteUser)
	accountJWT, err := jwt.NewAccountClaims(accountID).Encode(operator)
	must(t, err)
	accounts := new(server.MemAccResolver)
	must(t, accounts.Store(accountID, accountJWT))
	userJWT, err := jwt.NewUserClaims(userID).Encode(account)
	must(t, err)
	secret, err := user.Seed()
	must(t, err)
	content, err := jwt.FormatUserConfig(userJWT, secret)
	must(t, err)
	return &server.Options{TrustedKeys: []string{operatorID}, AccountResolver: accounts}, write(t, "user.creds", content), string(secret)
}
