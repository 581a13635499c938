package main

import (
	"context"
	"errors"
	"fmt"

	_ "generated/empty"
	_ "generated/large"
	"generated/memory"
	"generated/taskgo"
)

type function struct {
	taskgo.Func
	lands taskgo.FuncState
	err   error
}

func (f function) Type(context.Context) (taskgo.FuncState, error) { return f.lands, f.err }
func (function) FinalCheck(context.Context) (taskgo.FuncState, error) {
	fmt.Print("check ")
	return taskgo.FuncState_2, nil
}

type others struct{}

func (others) X切る(context.Context) (taskgo.RunState, error) { return taskgo.Run_4, nil }
func (others) Xß(context.Context) (taskgo.X工場State, error)  { return taskgo.X工場待機, nil }
func (others) StampD(context.Context) (taskgo.PressState, error) {
	fmt.Print("stamp ")
	return taskgo.Press2, nil
}

type remembered struct {
	memory.Func
	lands memory.FuncState
}

func (r remembered) Type(context.Context) (memory.FuncState, error) { return r.lands, nil }
func (remembered) StampD(context.Context) (memory.PressState, error) {
	fmt.Print("stamp ")
	return memory.Press2, nil
}

func main() {
	ctx, offline := context.Background(), errors.New("offline")
	run := func(f taskgo.Func) error {
		return taskgo.Run(ctx, taskgo.Services{Func: f, Run: others{}, Press1: others{}, Press2: others{}, X工場: others{}})
	}
	fmt.Println(run(function{lands: taskgo.FuncAB}))
	fmt.Println(errors.Is(run(function{lands: taskgo.Func1}), taskgo.ErrFailure))
	fmt.Println(errors.Is(run(function{err: offline}), offline))
	fmt.Println(run(function{lands: "lost"}))
	fmt.Println(run(nil))
	fmt.Println(taskgo.Step(ctx, &taskgo.Services{}, -1))

	for _, lands := range []memory.FuncState{"1", "state"} {
		all := remembered{lands: lands}
		fmt.Println(memory.Run(ctx, memory.Services{Func: all, Press1: all, Press2: all}))
	}
	fmt.Println(memory.Node("5").Done())
}
