package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"

	"example.com/compc/compiler/orchestrator"
)

// machineVariable makes this program act as the machine that it names.
const machineVariable = "WORKSHOP_MACHINE"

// A process is a machine's service, seen from the orchestrator's side.
type process struct {
	command *exec.Cmd
	input   io.Closer
	url     string
}

// start runs this program again as a machine, which tells its address once it listens.
func start(ctx context.Context, name string) (*process, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	p := &process{command: exec.CommandContext(ctx, self)}
	p.command.Env, p.command.Stderr = append(os.Environ(), machineVariable+"="+name), os.Stderr
	p.input, err = p.command.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := p.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := p.command.Start(); err != nil {
		return nil, err
	}
	if _, err := fmt.Fscanln(output, &p.url); err != nil {
		return nil, errors.Join(fmt.Errorf("%s did not start: %w", name, err), p.stop())
	}
	return p, nil
}

func (p *process) stop() error {
	if p.command.ProcessState != nil {
		return nil
	}
	return errors.Join(p.input.Close(), p.command.Wait())
}

// ask posts a request, and returns the state that the machine reports.
func (p *process) ask(ctx context.Context, r orchestrator.Request) (string, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, p.url+"/actions/"+url.PathEscape(r.Action), nil)
	if err != nil {
		return "", err
	}
	// With a new connection each time, a service that is down is told from one that fails midway.
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return "", errors.New(response.Status)
	}
	var body reply
	err = json.NewDecoder(response.Body).Decode(&body)
	return body.State, err
}
