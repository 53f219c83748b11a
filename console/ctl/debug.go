package ctl

import (
	"context"
	"errors"
	"io"

	"forthbay/config"
	"forthbay/console/internal/dap"
	"forthbay/console/internal/monitor"
)

func (c *call) openMonitor(ctx context.Context) (*monitor.Monitor, error) {
	m, err := monitor.Open(ctx, c.machine, c.Caller.Client())
	if err == nil {
		m.Allow = func() error { return c.Caller.Allow(c.machine.Name(), config.Use) }
	}
	return m, err
}

func debug(ctx context.Context, c *call) error {
	m, err := c.openMonitor(ctx)
	if err != nil {
		return err
	}
	defer m.Close()
	if !c.Terminal {
		return m.Script(ctx, c.In, c.Out, c.Err)
	}
	prompt := monitor.NewPrompt(m, c.Out, nil)
	go func() {
		defer prompt.End()
		_, _ = io.Copy(prompt, c.In) // however it ends, no more keys will come
	}()
	return prompt.Serve(ctx, m.Greet)
}

func serveDAP(ctx context.Context, c *call) error {
	if c.Terminal {
		return errors.New("dap is for editors, and a terminal would garble it; use `ssh -T`, or `debug` to type commands")
	}
	return dap.Serve(ctx, c.machine.Name(), func() (*monitor.Monitor, error) { return c.openMonitor(ctx) }, c.In, c.Out)
}
