package serve

import (
	"crypto/subtle"
	"net/http"
	"slices"
	"strings"
)

const loopback = "127.0.0.1"

// The content security policies. The page runs its own scripts only. A report has inline styles, and one that is shown
// here runs no script.
const (
	pagePolicy   = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
	reportPolicy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'"
)

// A guard lets through only the requests of the user who was given the link.
type guard struct {
	port, token string
	next        http.Handler
}

// cookieName has the port in it, because the servers on all ports of a host share one set of cookies.
func (g guard) cookieName() string { return "restock-" + g.port }

func (g guard) isToken(text string) bool {
	return subtle.ConstantTimeCompare([]byte(text), []byte(g.token)) == 1
}

// isOwnHost refuses another site's name that has been made to point at this machine.
func (g guard) isOwnHost(host string) bool {
	if !strings.Contains(host, ":") {
		host += ":80" // a browser leaves out the usual port
	}
	return host == loopback+":"+g.port || host == "localhost:"+g.port
}

func (g guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", pagePolicy)
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")

	origin := r.Header.Get("Origin")
	cookie, err := r.Cookie(g.cookieName())
	// A page on another port of this machine can make the browser send the cookie, in a GET that has no Origin.
	isFromElsewhere := slices.Contains([]string{"same-site", "cross-site"}, r.Header.Get("Sec-Fetch-Site"))
	switch {
	case !g.isOwnHost(r.Host), origin != "" && origin != "http://"+r.Host:
		http.Error(w, "Restock answers only its own page, on this machine.", http.StatusForbidden)
	case g.isToken(r.URL.Query().Get("token")):
		http.SetCookie(w, &http.Cookie{
			Name: g.cookieName(), Value: g.token, Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode,
		})
		g.next.ServeHTTP(w, r)
	case err == nil && g.isToken(cookie.Value) && !isFromElsewhere:
		g.next.ServeHTTP(w, r)
	default:
		http.Error(w, "Open the whole link that `restock serve` has printed.", http.StatusForbidden)
	}
}
