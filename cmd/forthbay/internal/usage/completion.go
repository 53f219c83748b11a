package usage

import (
	"fmt"
	"strings"

	"github.com/alecthomas/kong"
)

// An offer is what can follow the words that have been typed.
type offer struct {
	words, help []string
	paths       bool
}

func (o *offer) add(word, help string) {
	o.words, o.help = append(o.words, word), append(o.help, help)
}

// Complete returns the candidates for the last of the words, which may be empty,
// each with its help after a tab. paths says that file names are candidates too.
func Complete(app *kong.Application, words []string) (candidates []string, paths bool) {
	last := words[len(words)-1]
	at := follow(command{Node: app.Node}, words[:len(words)-1])
	prefix := ""
	if name, _, joined := strings.Cut(last, "="); joined && at.awaited == nil && at.flag(name) != nil {
		at.awaited, prefix = at.flag(name), name+"="
	}
	o := at.offer(app.Vars(), strings.HasPrefix(last, "-"))
	for i, word := range o.words {
		if strings.HasPrefix(prefix+word, last) {
			candidates = append(candidates, strings.TrimSuffix(prefix+word+"\t"+o.help[i], "\t"))
		}
	}
	return candidates, o.paths
}

// A place is where in a command line the next word goes.
type place struct {
	command
	arguments int
	awaited   *kong.Flag // whose value comes next
}

func follow(program command, words []string) place {
	at := place{command: program}
	for _, word := range words {
		switch f := at.flag(word); {
		case word == "=": // bash cuts --flag=value into three words
		case at.awaited != nil:
			at.awaited = nil
		case f != nil && takesValue(f):
			at.awaited = f
		case !strings.HasPrefix(word, "-"):
			at.enter(word)
		}
	}
	return at
}

func (at *place) enter(word string) {
	for _, child := range at.children() {
		if child.Name == word {
			*at = place{command: child}
			return
		}
	}
	at.arguments++
}

func (c command) flag(word string) *kong.Flag {
	for _, f := range c.flags() {
		if word == "--"+f.Name || f.Short != 0 && word == "-"+string(f.Short) {
			return f
		}
	}
	return nil
}

func (at place) offer(vars kong.Vars, dashed bool) (o offer) {
	var value *kong.Value
	switch last := len(at.Positional) - 1; {
	case at.awaited != nil:
		value, o.paths = at.awaited.Value, takesPath(at.awaited)
	case !dashed && len(at.Children) > 0:
		for _, child := range at.children() {
			o.add(child.Name, child.Help)
		}
	case !dashed && last >= 0 && (at.arguments <= last || at.Positional[last].IsCumulative()):
		value = at.Positional[min(at.arguments, last)]
		o.paths = value.Name == "file"
	default:
		for _, f := range at.flags() {
			o.add("--"+f.Name, f.Help)
		}
	}
	if value != nil {
		for _, word := range choices(value, vars) {
			o.add(word, "")
		}
	}
	return o
}

// Paths is the line with which the program tells a script to offer file names too.
const Paths = ":paths"

// The scripts ask the program, as `PROGRAM complete -- WORD...`, so they stay true after an upgrade.
var scripts = map[string]string{
	"bash": `# Completion of %[1]s for bash.
_%[1]s() {
	local line words=("${COMP_WORDS[@]:1:COMP_CWORD}")
	[[ ${COMP_WORDS[COMP_CWORD]} != = ]] || words+=("")
	COMPREPLY=()
	while IFS= read -r line; do
		if [[ $line == %[2]s ]]; then
			compopt -o default 2>/dev/null
		else
			COMPREPLY+=("${line%%%%$'\t'*}")
		fi
	done < <(%[1]s complete -- "${words[@]}" 2>/dev/null)
}
complete -F _%[1]s %[1]s
`,
	"zsh": `#compdef %[1]s
_%[1]s() {
	local line candidates=()
	for line in ${(f)"$(%[1]s complete -- "${(@)words[2,CURRENT]}" 2>/dev/null)"}; do
		if [[ $line == %[2]s ]]; then
			compset -P '--*='
			_files
		else
			candidates+=("${line/$'\t'/:}")
		fi
	done
	(( ! $#candidates )) || _describe %[1]s candidates
}
if [[ $funcstack[1] == _%[1]s ]]; then _%[1]s "$@"; else compdef _%[1]s %[1]s; fi
`,
	"fish": `# Completion of %[1]s for fish.
function __%[1]s_complete
	set -l words (commandline -opc)
	set -l current (commandline -ct)
	for line in (%[1]s complete -- $words[2..-1] "$current" 2>/dev/null)
		if test "$line" = %[2]s
			__fish_complete_path "$current"
		else
			printf '%%s\n' $line
		end
	end
end
complete -c %[1]s -f -a '(__%[1]s_complete)'
`,
}

// Script returns what sets up completion in bash, zsh or fish.
func Script(app *kong.Application, shell string) string {
	return fmt.Sprintf(scripts[shell], app.Name, Paths)
}
