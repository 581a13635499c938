package solver

import "example.com/compc/lang/model"

func (m *meter) explain(task *model.Task, err error) {}
