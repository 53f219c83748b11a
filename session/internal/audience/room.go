package audience

import (
	"slices"

	"forthbay/session/internal/input"
	"forthbay/session/internal/output"
	"forthbay/session/internal/profile"
)

// A room is the viewers that have not been dismissed, and the output that they read.
type room struct {
	profile *profile.Profile
	output  *output.Buffer
	viewers []*Viewer
	piping  *Viewer // the session without a terminal whose turn it is
}

func (r *room) add(v *Viewer) {
	switch binary := r.profile.Settings.Binary; {
	case v.pipe != nil:
		v.reader, r.piping = r.output.Add(true, nil), v
	case binary:
		v.reader = r.output.Add(false, r.output.Recent())
	case v.source.Binary:
		v.reader = r.output.Add(false, nil)
	default:
		v.reader = r.output.AddTerminal()
	}
	r.viewers = append(r.viewers, v)
}

func (r *room) remove(v *Viewer, why error) {
	r.viewers = slices.DeleteFunc(r.viewers, func(other *Viewer) bool { return other == v })
	r.output.Finish(v.reader, why)
}

func (r *room) isBinary(v *Viewer) bool { return r.profile.Settings.Binary || v.source.Binary }

// viewerOf returns whose input that is, or nil if they have gone.
func (r *room) viewerOf(source *input.Source) *Viewer {
	if i := slices.IndexFunc(r.viewers, func(v *Viewer) bool { return v.source == source }); i >= 0 {
		return r.viewers[i]
	}
	return nil
}

// announce tells the terminals that take notices. except may be nil.
func (r *room) announce(text string, except *Client) (told int) {
	for _, v := range r.viewers {
		if v.pipe == nil && !r.isBinary(v) && (except == nil || v.client != except) {
			v.Tell(text)
			told++
		}
	}
	return told
}

// remark gives one to the pipe, and with terminals to those too.
func (r *room) remark(terminals bool, remarkFor func(*Viewer) Remark) {
	for _, v := range r.viewers {
		if v.pipe != nil || terminals && !r.isBinary(v) {
			r.output.Remark(v.reader, remarkFor(v))
		}
	}
}
