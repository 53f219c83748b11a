// Package deploy has no code. Its tests check the files in this folder against
// the daemon; docs/deploy.md and docs/monitoring.md describe those files.
package deploy
