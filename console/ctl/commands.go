package ctl

import "forthbay/config"

var (
	jsonFlag     = flag{"--json", "", "Print an array of objects."}
	forceFlag    = flag{"--force", "", "Go ahead although the pattern matches more than one."}
	replaceFlag  = flag{"--force", "", "Replace a snapshot of that name."}
	keepFlag     = flag{"--keep", "", "Let only an admin replace or remove it; needs admin."}
	scaleFlag    = flag{"--scale", "N", "Magnify it, 1 to 16 times."}
	atFlag       = flag{"--at", "STEP", "Copy it as it was just before that step."}
	templateFlag = flag{"--template", "OTHER", "Start as, and reset to, a copy of that machine as it is now; needs use on it."}
	typeFlag     = flag{"--type", "TYPE", "Give each a new machine of that type, in place of a template."}
	expiresFlag  = flag{"--expires", "TIME", "How long a link may wait to be used, such as 30m, 12h or 7d."}
	encodingFlag = flag{"--encoding", "NAME", "The roster's encoding, such as windows-1250, if that is unclear."}
	timeoutFlag  = flag{"--timeout", "TIME", "How long to wait for each machine; the default is 30s."}
	anywayFlag   = flag{"--anyway", "", "Do not wait for a clean prompt, as when the file is a program's input."}
	showFlag     = flag{"--show", "", "Print what each machine answers."}
	snapshotFlag = flag{"--snapshot", "TAG", "Take the work in that snapshot, and not the present."}
)

func commands() []command {
	name, nameAndTag, pattern := []string{"NAME"}, []string{"NAME", "TAG"}, []string{"[PATTERN]"}
	json, force := []flag{jsonFlag}, []flag{forceFlag}
	const view, use, admin = config.View, config.Use, config.Admin
	const each, all = eachMachine, allMachines
	return []command{
		{name: "help", params: []string{"[COMMAND]"}, summary: "Lists the commands, or explains one. NAME can often be a pattern.", run: help},
		{name: "list", params: pattern, flags: json, reach: all, summary: "Lists the machines.", run: list},
		{name: "who", params: pattern, flags: json, reach: all, summary: "Lists the sessions.", run: who},
		{name: "users", params: pattern, flags: json, summary: "Lists you, and the users whom you look after.", run: users},
		{name: "types", flags: json, summary: "Lists the machine types.", run: types},
		{name: "examples", summary: "Lists the example programs.", run: listExamples},
		{name: "link", flags: []flag{expiresFlag}, summary: "Prints a link that signs a browser in as you.", run: link},
		{name: "log", params: name, reach: each, headed: true, role: view, summary: "Prints recent console output.", run: log},
		{name: "screen", params: name, flags: []flag{scaleFlag}, file: ">", role: view, costly: true, summary: "Writes the screen as a PNG file.", run: screenshot},
		{name: "snapshots", params: name, flags: json, reach: all, role: view, summary: "Lists the named states.", run: snapshots},
		{name: "history", params: name, flags: json, reach: all, role: view, costly: true, summary: "Lists the steps that you can go back to.", run: history},
		{name: "cast", params: name, file: ">", role: view, costly: true, summary: "Writes recent output with its timing, for asciinema.", run: cast},

		{name: "send", params: []string{"PATTERN"}, flags: []flag{showFlag, timeoutFlag, anywayFlag}, file: "<", reach: each, role: use, summary: "Types a file at each machine.", prepare: checkFile, run: typeFile},
		{name: "say", params: []string{"PATTERN", "TEXT..."}, reach: each, role: use, summary: "Shows a notice to whoever is at each machine.", run: say},
		{name: "example", params: []string{"NAME", "EXAMPLE"}, reach: each, headed: true, role: use, summary: "Loads and runs an example.", run: runExample},
		{name: "break", params: name, reach: each, role: use, summary: "Stops the program, and discards waiting input.", run: interrupt},
		{name: "debug", params: name, role: use, summary: "Stops the machine, to look at it and at its past.", run: debug},
		{name: "dap", params: name, role: use, summary: "Serves the debugger to an editor, by the Debug Adapter Protocol.", run: serveDAP},
		{name: "undo", params: name, flags: force, reach: each, destroys: true, role: use, summary: "Goes back to just before the last line or paste.", run: undo},
		{name: "redo", params: name, reach: each, role: use, summary: "Takes back the last undo.", run: redo},
		{name: "rewind", params: []string{"NAME", "STEP"}, role: use, costly: true, summary: "Goes back to just before that step.", run: rewind},
		{name: "rescued", params: name, reach: each, headed: true, role: use, summary: "Prints typed text that could not be run again after a crash.", run: rescued},
		{name: "reset", params: name, flags: []flag{forceFlag, templateFlag}, reach: each, destroys: true, role: use, summary: "Goes back to a new machine, or to its template.", prepare: takeTemplate, run: reset},
		{name: "snapshot", params: nameAndTag, flags: []flag{replaceFlag, keepFlag}, reach: each, role: use, costly: true, summary: "Keeps the present state under a name.", run: snapshot},
		{name: "restore", params: nameAndTag, flags: force, reach: each, destroys: true, role: use, costly: true, summary: "Goes back to a named state.", run: restore},
		{name: "forget", params: nameAndTag, flags: force, reach: each, destroys: true, role: use, summary: "Removes a named state.", run: forget},
		{name: "export", params: name, file: ">", role: use, costly: true, summary: "Writes the whole machine as one file.", run: export},
		{name: "collect", params: []string{"PATTERN"}, flags: []flag{snapshotFlag}, file: ">", reach: all, role: use, summary: "Writes a zip file with each machine's work.", run: collect},

		{name: "import", params: name, file: "<", role: admin, reach: newName, costly: true, summary: "Makes or replaces a machine from an exported file.", run: load},
		{name: "create", params: []string{"NAME", "[TYPE]"}, flags: []flag{templateFlag}, role: admin, reach: newName, summary: "Makes a new machine, or a copy of a template.", prepare: takeTemplate, run: create},
		{name: "fork", params: []string{"NAME", "NEW"}, flags: []flag{atFlag}, role: use, costly: true, summary: "Copies a machine. It needs admin on NEW.", run: fork},
		{name: "delete", params: name, flags: force, reach: each, destroys: true, role: admin, summary: "Removes a created machine for good.", run: remove},
		{name: "pause", params: name, reach: each, role: admin, summary: "Stops a machine and its clock.", run: pause},
		{name: "resume", params: name, reach: each, role: admin, summary: "Lets a paused machine go on.", run: resume},

		{name: "invite", params: []string{"GROUP"}, flags: []flag{templateFlag, typeFlag, expiresFlag, encodingFlag}, file: "<", reach: ownCheck, role: admin, summary: "Makes a user, a machine and a link for each person in a roster.", run: invite},
		{name: "renew", params: []string{"USER"}, flags: []flag{forceFlag, expiresFlag}, reach: ownCheck, role: admin, summary: "Prints a new link for an invited user.", run: renew},
		{name: "revoke", params: []string{"USER"}, flags: force, reach: ownCheck, role: admin, summary: "Shuts an invited user out, and keeps the machine.", run: revoke},
		{name: "reload", reach: ownCheck, role: admin, summary: "Reads the configuration again. It needs admin on *.", run: reload},
	}
}
