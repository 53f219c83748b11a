package ctl

import "forthbay/config"

var (
	jsonFlag     = flag{"--json", "", "print an array of objects"}
	forceFlag    = flag{"--force", "", "go ahead although the pattern matches more than one"}
	replaceFlag  = flag{"--force", "", "replace a snapshot of that name"}
	keepFlag     = flag{"--keep", "", "let only an admin replace or remove it; needs admin"}
	scaleFlag    = flag{"--scale", "N", "magnify it, 1 to 16 times"}
	atFlag       = flag{"--at", "STEP", "copy it as it was just before that step"}
	templateFlag = flag{"--template", "OTHER", "start as, and reset to, a copy of that machine as it is now; needs use on it"}
	typeFlag     = flag{"--type", "TYPE", "give each a new machine of that type, in place of a template"}
	expiresFlag  = flag{"--expires", "TIME", "how long a link may wait to be used, such as 30m, 12h or 7d"}
	encodingFlag = flag{"--encoding", "NAME", "the roster's encoding, such as windows-1250, if that is unclear"}
	timeoutFlag  = flag{"--timeout", "TIME", "how long to wait for each machine; the default is 30s"}
	showFlag     = flag{"--show", "", "print what each machine answers"}
	snapshotFlag = flag{"--snapshot", "TAG", "take the work in that snapshot, and not the present"}
)

func commands() []command {
	name, nameAndTag, pattern := []string{"NAME"}, []string{"NAME", "TAG"}, []string{"[PATTERN]"}
	json, force := []flag{jsonFlag}, []flag{forceFlag}
	const view, use, admin = config.View, config.Use, config.Admin
	const each, all = eachMachine, allMachines
	return []command{
		{name: "help", params: []string{"[COMMAND]"}, summary: "this list, or one command in detail", run: help},
		{name: "list", params: pattern, flags: json, reach: all, summary: "the machines", run: list},
		{name: "who", params: pattern, flags: json, reach: all, summary: "the sessions", run: who},
		{name: "users", params: pattern, flags: json, summary: "you, and the users whom you look after", run: users},
		{name: "types", flags: json, summary: "the machine types", run: types},
		{name: "examples", summary: "the example programs", run: listExamples},
		{name: "link", flags: []flag{expiresFlag}, summary: "a link that signs a browser in as you, once", run: link},
		{name: "log", params: name, reach: each, headed: true, role: view, summary: "recent console output", run: log},
		{name: "screen", params: name, flags: []flag{scaleFlag}, file: ">", role: view, costly: true, summary: "the screen, as PNG", run: screenshot},
		{name: "snapshots", params: name, flags: json, reach: all, role: view, summary: "the named states", run: snapshots},
		{name: "history", params: name, flags: json, reach: all, role: view, costly: true, summary: "the steps that can be gone back to", run: history},
		{name: "cast", params: name, file: ">", role: view, costly: true, summary: "recent console output with its timing, for asciinema", run: cast},

		{name: "send", params: []string{"PATTERN"}, flags: []flag{showFlag, timeoutFlag}, file: "<", reach: each, role: use, summary: "type a file at each machine; can be undone", prepare: checkFile, run: typeFile},
		{name: "say", params: []string{"PATTERN", "TEXT..."}, reach: each, role: use, summary: "show a notice to whoever is at each machine", run: say},
		{name: "example", params: []string{"NAME", "EXAMPLE"}, reach: each, headed: true, role: use, summary: "load and run an example; can be undone", run: runExample},
		{name: "break", params: name, reach: each, role: use, summary: "stop the program, and discard waiting input", run: interrupt},
		{name: "undo", params: name, flags: force, reach: each, destroys: true, role: use, summary: "back to just before the last line or paste", run: undo},
		{name: "redo", params: name, reach: each, role: use, summary: "take back the last undo", run: redo},
		{name: "rewind", params: []string{"NAME", "STEP"}, role: use, costly: true, summary: "back to just before that step; can be undone", run: rewind},
		{name: "rescued", params: name, reach: each, headed: true, role: use, summary: "typed text that could not be run again after a crash", run: rescued},
		{name: "reset", params: name, flags: []flag{forceFlag, templateFlag}, reach: each, destroys: true, role: use, summary: "back to a new machine, or to its template; can be undone", prepare: takeTemplate, run: reset},
		{name: "snapshot", params: nameAndTag, flags: []flag{replaceFlag, keepFlag}, reach: each, role: use, costly: true, summary: "keep the present state under a name", run: snapshot},
		{name: "restore", params: nameAndTag, flags: force, reach: each, destroys: true, role: use, costly: true, summary: "back to a named state; can be undone", run: restore},
		{name: "forget", params: nameAndTag, flags: force, reach: each, destroys: true, role: use, summary: "remove a named state", run: forget},
		{name: "export", params: name, file: ">", role: use, costly: true, summary: "the whole machine as one file", run: export},
		{name: "collect", params: []string{"PATTERN"}, flags: []flag{snapshotFlag}, file: ">", reach: all, role: use, summary: "each machine's transcript, files, screen and export, as a zip", run: collect},

		{name: "import", params: name, file: "<", role: admin, reach: newName, costly: true, summary: "make or replace a machine from such a file", run: load},
		{name: "create", params: []string{"NAME", "[TYPE]"}, flags: []flag{templateFlag}, role: admin, reach: newName, summary: "make a machine that lasts", prepare: takeTemplate, run: create},
		{name: "fork", params: []string{"NAME", "NEW"}, flags: []flag{atFlag}, role: use, costly: true, summary: "copy a machine, as it is or as it was before a step; needs admin on NEW", run: fork},
		{name: "delete", params: name, flags: force, reach: each, destroys: true, role: admin, summary: "remove a created machine for good", run: remove},
		{name: "pause", params: name, reach: each, role: admin, summary: "stop a machine and its clock", run: pause},
		{name: "resume", params: name, reach: each, role: admin, summary: "let it go on", run: resume},

		{name: "invite", params: []string{"GROUP"}, flags: []flag{templateFlag, typeFlag, expiresFlag, encodingFlag}, file: "<", reach: ownCheck, role: admin, summary: "a user, a machine and a link for each person in a roster", run: invite},
		{name: "renew", params: []string{"USER"}, flags: []flag{forceFlag, expiresFlag}, reach: ownCheck, role: admin, summary: "a new link for an invited user", run: renew},
		{name: "revoke", params: []string{"USER"}, flags: force, reach: ownCheck, role: admin, summary: "shut an invited user out; the machine stays", run: revoke},
		{name: "reload", reach: ownCheck, role: admin, summary: "read the configuration again; needs admin on *", run: reload},
	}
}
