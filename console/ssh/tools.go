package ssh

import (
	"errors"
	"regexp"

	"forthbay/internal/lazy"
)

// sftpServer matches what sshfs and others run where they expect no subsystem.
var sftpServer = regexp.MustCompile(`^(?:sudo )?(?:\S*/)?(?:sftp-server|internal-sftp)(?: |$)|^test -x /usr/lib/sftp-server`)

// tools are the commands that programs run on the far side of SSH, in the belief
// that a shell is there. Typed into a guest, they could do anything.
var tools = []struct {
	command func() *regexp.Regexp
	advice  string
}{
	{
		command(`scp(?: -\w+)* -\w*[tf]`),
		"files are copied by SFTP only; use sftp, or scp without -O (with -s before OpenSSH 9)",
	},
	{
		command(`rsync(?: -\S+)* --server|unison\S* -server|(?:borg|restic|rclone) serve|rdiff-backup (?:--)?server|` +
			`svnserve -t|git[- ](?:upload-pack|receive-pack|upload-archive)|git-lfs-\w+|hg -R \S+ serve|cvs server|` +
			`tar -?[cxzjvf]*f|(?:md5|sha1|sha256|sha512|b3|xxh)sum|df -\w+|echo FISH:\S*|echo \$\{ShellId\}\S*`),
		"files are copied by SFTP only; use sftp, scp or sshfs",
	},
	{
		command(`mosh-server|(?:ba|z|da)?sh -\w+|/(?:usr/)?bin/\w+|python3? -c|uname -\w+`),
		"this is a machine's console, and there is no shell behind it",
	},
}

// command matches a line that starts with one of the given programs.
func command(programs string) func() *regexp.Regexp {
	return lazy.Regexp(`^\s*(?:(?:exec|sudo|env|[A-Z_]+=\S*) )*(?:/\w\S*/)?(?:` + programs + `)(?:[ ;]|$)`)
}

// refuseTool returns why a command line is not for a guest, if it is not.
func refuseTool(line string) error {
	for _, tool := range tools {
		if tool.command().MatchString(line) {
			return errors.New(tool.advice)
		}
	}
	return nil
}
