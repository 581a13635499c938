package syntax

import "example.com/compc/lang/internal/scan"

// This file is the definition of the language's syntax. Each struct is a rule and a node of the tree.
// A `parser` tag is participle's, and a `role` tag says what a name or expression stands for there.
// The grammar never backtracks: one token chooses each alternative, but for the lookaheads shown.

// statementRules lists the rules that blocks hold, since participle can start at a rule only by its type.
var statementRules = []func(*grammar){addStatement[Decl], addStatement[Var], addStatement[State], addStatement[Offer], addStatement[Clause]}

// Decls is a run of declarations.
type Decls struct {
	Decls []*Decl `parser:"@@*" role:"declaration"`
}

// A Decl is a top-level declaration.
type Decl struct {
	Node
	Import   *Import   `parser:"  @@"`
	Const    *Const    `parser:"| @@"`
	Table    *Table    `parser:"| @@"`
	Formula  *Formula  `parser:"| @@"`
	Template *Template `parser:"| @@"`
	Service  *Service  `parser:"| @@"`
	Task     *Task     `parser:"| @@"`

	Summary
}

// Import brings in another file's declarations.
type Import struct {
	Path Name `parser:"'import' @@" role:"path"`
}

// Const declares a number or a list.
type Const struct {
	Name  Name `parser:"'const' @@" role:"declared"`
	Value Sum  `parser:"'=' @@" role:"constant"`
}

// Table names a CSV file.
type Table struct {
	Name Name `parser:"'table' @@" role:"declared"`
	Path Name `parser:"'=' @@" role:"path"`
}

// Formula declares a named formula.
type Formula struct {
	Name   Name   `parser:"'formula' @@" role:"declared"`
	Params []Name `parser:"( '(' @@ ( ',' @@ )* ')' )?" role:"parameter"`
	Value  Expr   `parser:"'=' @@" role:"formula"`
}

// Template is a body with parameters.
type Template struct {
	Name   Name    `parser:"'template' @@" role:"declared"`
	Params []Param `parser:"'(' ( @@ ( ',' @@ )* )? ')'" role:"parameter"`
	Body   *Body   `parser:"@@"`
}

// Param is a template's parameter.
type Param struct {
	Name Name   `parser:"@@"`
	Type string `parser:"':' @( 'action' | 'number' )"`
}

// The types of parameters.
const (
	ActionType = "action"
	NumberType = "number"
)

// Service declares a service or a family, with a body or as an instance of a template.
type Service struct {
	Name     Name     `parser:"'service' @@" role:"declared"`
	Family   *Binders `parser:"( '[' ( (?= Name 'in' ) @@"`
	Size     Sum      `parser:"      | @@ ) ']' )?" role:"number"`
	Body     *Body    `parser:"( @@"`
	Template Name     `parser:"| '=' @@" role:"template"`
	Args     []Sum    `parser:"  '(' ( @@ ( ',' @@ )* )? ')' )" role:"argument"`
}

// Body is a state machine.
type Body struct {
	Node
	Vars   []*Var   `parser:"'{' ( @@" role:"member"`
	States []*State `parser:"    | @@ )* '}'" role:"member"`
}

// Var declares a variable.
type Var struct {
	Node
	Name    Name `parser:"'var' @@" role:"declared"`
	Low     Sum  `parser:"':' @@" role:"number"`
	High    Sum  `parser:"'..' @@" role:"number"`
	Initial Sum  `parser:"'=' @@" role:"number"`
}

// State is a state with its transitions.
type State struct {
	Node
	Initial bool    `parser:"( @'initial'"`
	Final   bool    `parser:"| @'final' )*"`
	Name    Name    `parser:"'state' @@" role:"declared"`
	Offers  *Offers `parser:"@@?"`
}

// Offers is a block of transitions.
type Offers struct {
	Node
	Offers []*Offer `parser:"'{' @@* '}'" role:"offer"`
}

// An Offer is a loop or a transition. The lookahead tells a loop from an action named "for".
type Offer struct {
	Node
	For        *Binders    `parser:"  (?! 'for' ( '->' | '[' | '.' | 'when' (?! 'in' ) ) ) 'for' @@"`
	Body       *Offers     `parser:"  @@"`
	Transition *Transition `parser:"| @@"`
}

// Transition is an action on offer.
type Transition struct {
	Node
	Action   Path       `parser:"@@" role:"offered"`
	Guard    Condition  `parser:"( 'when' @@ )?" role:"condition"`
	Outcomes []*Outcome `parser:"'->' @@ ( '|' @@ )*"`
	Cost     Sum        `parser:"( 'cost' @@ )?" role:"number"`
	Amounts  []*Amount  `parser:"( ',' @@ )*"`
}

// Outcome is a target of a transition.
type Outcome struct {
	Node
	Target      Name      `parser:"@@" role:"target"`
	Updates     []*Update `parser:"( '(' @@ ( ',' @@ )* ')' )?"`
	Probability Sum       `parser:"( ':' @@ )?" role:"number"`
}

// Update gives a variable its next value.
type Update struct {
	Variable Name `parser:"@@" role:"variable"`
	Value    Sum  `parser:"'=' @@" role:"number"`
}

// Amount is so much of a measure.
type Amount struct {
	Measure Name `parser:"@@" role:"amount"`
	Value   Sum  `parser:"@@" role:"number"`
}

// Task is a goal for a community of services.
type Task struct {
	Name  Name     `parser:"'task' @@" role:"declared"`
	Using []*Path  `parser:"( 'using' @@ ( ',' @@ )* )?" role:"service"`
	Body  *Clauses `parser:"@@"`
}

// Clauses is a block of clauses.
type Clauses struct {
	Node
	Clauses []*Clause `parser:"'{' @@* '}'" role:"clause"`
}

// Clause is a statement of a task.
type Clause struct {
	Node
	Ensured  bool      `parser:"  ( 'require' | @'ensure' )"`
	Formula  Expr      `parser:"  @@" role:"formula"`
	Ignore   []*Path   `parser:"| 'ignore' @@ ( ',' @@ )*" role:"action"`
	Expect   *Expected `parser:"| 'expect' @@"`
	Minimize []Sum     `parser:"| ( 'minimize' | 'minimise' ) @@ ( ',' @@ )*" role:"objective"`
	Limited  Sum       `parser:"| 'limit' @@" role:"objective"`
	Bound    Sum       `parser:"  '<=' @@" role:"number"`
	Worth    Sum       `parser:"| 'worth' @@" role:"number"`
	For      *Binders  `parser:"| 'for' @@"`
	Body     *Clauses  `parser:"  @@"`
}

// Expected is a verdict, or a bound on a value.
type Expected struct {
	Verdict    string `parser:"  @( 'realizable' | 'almost_sure' | 'possible' | 'impossible' )"`
	Quantity   string `parser:"| ( @( 'probability' | 'cost' )"`
	Measure    Name   `parser:"  | @@ )" role:"measure"`
	Comparison string `parser:"  @( '<' | '<=' | '==' | '>=' | '>' )"`
	Bound      Sum    `parser:"  @@" role:"number"`
}

// Binders bind names to the members of sets. The names last to the end of the node that has them.
type Binders struct {
	Node
	Binders []*Binder `parser:"@@ ( ',' @@ )*"`
	Where   Condition `parser:"( 'where' @@ )?" role:"condition"`
}

// Binder binds one name.
type Binder struct {
	Name Name `parser:"@@" role:"declared"`
	Set  Set  `parser:"'in' @@" role:"set"`
}

// An expression is parsed as a flat chain, which the table of precedence then regroups. The four
// kinds differ only in the loosest operator that they take.
type (
	// Expr takes every operator.
	Expr struct{ Chain[ExprOp] }
	// Condition stops at an arrow.
	Condition struct{ Chain[ConditionOp] }
	// Set is a Sum or a range.
	Set struct{ Chain[SetOp] }
	// Sum takes + - * /.
	Sum struct{ Chain[SumOp] }
)

// A Chain is operands with operators between them.
type Chain[Op infix] struct {
	Head *Term   `parser:"@@"`
	Ops  []Op    `parser:"( @@"`
	Tail []*Term `parser:"  @@ )*"`

	// Term is the regrouped expression, or nil where an optional one is left out.
	Term *Term
}

// A Term is an operand, or once regrouped also an operator with its operands.
type Term struct {
	Node
	Atom    Atom   `parser:"  @@"`
	Path    *Path  `parser:"| @@"`
	Call    *Call  `parser:"  @@?"`
	Prefix  Prefix `parser:"| @@"`
	Operand *Term  `parser:"  @@"`
	Inner   *Expr  `parser:"| '(' @@ ')'"`
	List    *List  `parser:"| @@"`

	// Op is the operator or the kind of the literal. Name stands for a path or a call, LParen for
	// parentheses, LBracket for a list, Minus for negation, Plus for a sum, Star for a product, and
	// Invalid for what is nested too deeply to keep.
	Op scan.Kind
	// Inverse marks an operand that its sum subtracts or its product divides by.
	Inverse bool
	// Args are the operands, arguments or members. A run of & | <-> + - * / is one Term.
	Args []*Term
}

// Call is the parentheses after a name.
type Call struct {
	Over *Binders `parser:"'(' ( (?= Name 'in' ) @@"`
	Each Expr     `parser:"      ':' @@" role:"argument"`
	Args []Expr   `parser:"    | @@ ( ',' @@ )* ) ')'" role:"argument"`
}

// List is numbers or names in brackets.
type List struct {
	Members []Sum `parser:"'[' ( @@ ( ',' @@ )* )? ']'" role:"value"`
}

// Path is names with dots between them.
type Path struct {
	Node
	Parts []Part `parser:"@@ ( '.' @@ )*"`
}

// Part is a name with its index.
type Part struct {
	Name  Name  `parser:"@@"`
	Index []Sum `parser:"( '[' @@ ( ',' @@ )* ']' )?" role:"value"`
}
