package input

import (
	"time"

	"forthbay/session/internal/times"
)

// How long a guest has to read a Ctrl-C before it counts as busy and is broken.
const (
	keyGrace     = 50 * time.Millisecond
	programGrace = 300 * time.Millisecond // where programs use the key themselves
	pipeGrace    = time.Second            // a script cannot see that the guest is nearly done
)

// A CtrlC is one that the guest has not read.
type CtrlC struct {
	Deadline time.Time // when it becomes a break; zero if there is none
	End      int64     // the position after it
	Source   *Source
}

type ctrlC struct {
	CtrlC
	grace time.Duration
}

// CtrlC returns the last Ctrl-C in the queue.
func (q *Queue) CtrlC() CtrlC { return q.ctrlC.CtrlC }

// ExtendCtrlC restarts the wait, for all but a key that can only mean "stop".
func (q *Queue) ExtendCtrlC() {
	if q.ctrlC.grace > keyGrace {
		q.ctrlC.Deadline = time.Now().Add(q.ctrlC.grace)
	}
}

func (q *Queue) forgetPassedCtrlC() {
	if q.Head() >= q.ctrlC.End {
		q.ctrlC = ctrlC{}
	}
}

func (q *Queue) noteCtrlC(s *Source, end int64) {
	grace := keyGrace
	if s.Piped {
		grace = pipeGrace
	} else if q.Settings.CtrlCIsKey {
		grace = programGrace
	}
	q.ctrlC = ctrlC{CtrlC{times.Earlier(q.ctrlC.Deadline, time.Now().Add(grace)), end, s}, grace}
}
