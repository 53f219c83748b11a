package roster

import (
	"regexp"
	"sync"
)

// lazy compiles a pattern when it is first used. Together they would add a
// millisecond to the start of every command.
func lazy(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func matches(pattern string) func(string) bool {
	compiled := lazy(pattern)
	return func(text string) bool { return compiled().MatchString(text) }
}
