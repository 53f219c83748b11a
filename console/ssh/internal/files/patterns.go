package files

import (
	"path"
	"slices"
	"strings"
)

// OpenSSH's scp and sftp match a pattern themselves, by exact case, and never send
// it. So that case does not matter, a listing that is meant for a pattern has each
// name in several spellings. The client then asks about each match, which is the
// chance to deny all but one spelling of a file.

// A request is what is noted of one, before pkg/sftp cleans its path.
type request struct {
	kind byte
	path string
}

// patterns follows the requests of one session.
type patterns struct {
	matchesItself bool // the client is scp or sftp, if it is of OpenSSH at all
	count         int
	now, before   request

	offered map[string]spelling // by path, until the client has asked about it
	matched map[string]int      // by folded path: the rank that was last asked about
}

type spelling struct {
	file string // the folded path
	rank int    // among the file's spellings
}

// note takes each request after the greeting. sftp starts by asking where it is,
// and scp with a pattern by listing a folder. sshfs does neither.
func (p *patterns) note(r request, version uint32) {
	if p.count++; p.count == 1 {
		p.matchesItself = version == 3 && (r == request{packetRealPath, "."} || r.kind == packetOpenDir)
	}
	p.now, p.before = r, p.now
	if !slices.Contains([]byte{packetOpenDir, packetReadDir, packetClose, packetLstat}, r.kind) {
		p.offered, p.matched = nil, nil
	}
}

// listsForPattern judges the request in hand. For `ls` and for copying a whole
// folder, the client has just asked about that folder, or leaves out the last slash.
func (p *patterns) listsForPattern() bool {
	askedAbout := p.before.kind == packetLstat && strings.EqualFold(path.Clean(p.before.path), path.Clean(p.now.path))
	return p.matchesItself && (p.count == 1 || strings.HasSuffix(p.now.path, "/") && !askedAbout)
}

// RealPath gives those clients a name for the top folder that does not end in a slash.
func (d *Drives) RealPath(name string) (string, error) {
	if name = path.Join("/", name); name == "/" && d.OpenSSH && d.line.patterns.matchesItself {
		return "/.", nil
	}
	return name, nil
}

// offer returns a folder's entries in each spelling.
func (p *patterns) offer(folder string, entries listing) (all listing) {
	if p.offered == nil || len(p.offered) > maxOffered {
		p.offered, p.matched = map[string]spelling{}, map[string]int{}
	}
	for _, e := range entries {
		file := strings.ToLower(path.Join(folder, e.name))
		delete(p.matched, file)
		for rank, name := range spellings(e.name) {
			p.offered[path.Join(folder, name)] = spelling{file, rank}
			all = append(all, entry{name, e.size, e.folder})
		}
	}
	return all
}

// maxOffered bounds what a pattern with many folders can make a session hold.
const maxOffered = 4096

// isSecondMatch is for a path that the client asks about. Matches come in the
// order of the listing, so an earlier spelling belongs to a later command.
func (p *patterns) isSecondMatch(path string) bool {
	s, ok := p.offered[path]
	if !ok {
		return false
	}
	delete(p.offered, path)
	last, matched := p.matched[s.file]
	p.matched[s.file] = s.rank
	return matched && last < s.rank
}

// spellings keeps the true one first, and gives *.fth lib.fth before LIB.fth.
func spellings(name string) []string {
	all, extension := []string{name}, path.Ext(name)
	if name == strings.ToUpper(name) && name != strings.ToLower(name) {
		all = append(all, strings.ToLower(name))
	}
	for _, stem := range cases(strings.TrimSuffix(name, extension), 1) {
		for _, extension := range cases(extension, len(".x")) {
			if !slices.Contains(all, stem+extension) {
				all = append(all, stem+extension)
			}
		}
	}
	return all
}

// cases returns a text as it is, in small letters, in capitals, and with capitals
// for only its first letters.
func cases(text string, capitals int) []string {
	letters := []rune(strings.ToLower(text))
	capitals = min(capitals, len(letters))
	return []string{text, string(letters), strings.ToUpper(text), strings.ToUpper(string(letters[:capitals])) + string(letters[capitals:])}
}
