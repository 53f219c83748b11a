// Package bench measures the whole command, as users run it. `make bench` runs
// it all; docs/performance.md has the methods and the figures.
package bench
