package syntax

// A Role is what a name or an expression stands for in its place. The grammar gives it in a tag, and
// a field without one has the role of the node that it is in.
type Role string

// The roles.
const (
	// AsDeclared is a name that its statement or binder declares.
	AsDeclared  Role = "declared"
	AsParameter Role = "parameter"
	AsPath      Role = "path"
	AsTemplate  Role = "template"
	AsService   Role = "service"
	AsTarget    Role = "target"
	AsVariable  Role = "variable"
	// AsOffered and AsAmount bring an action and a measure into being, and AsAction and AsMeasure
	// refer to one.
	AsOffered Role = "offered"
	AsAction  Role = "action"
	AsAmount  Role = "amount"
	AsMeasure Role = "measure"

	AsNumber    Role = "number"
	AsCondition Role = "condition"
	AsFormula   Role = "formula"
	AsObjective Role = "objective"
	AsSet       Role = "set"
	// AsConstant is a number or a list.
	AsConstant Role = "constant"
	// AsValue is a number, or a name that may stand for itself.
	AsValue Role = "value"
	// AsArgument has the role that the callee gives it.
	AsArgument Role = "argument"

	// These are the statements of the four kinds of block.
	AsDeclaration Role = "declaration"
	AsMember      Role = "member"
	AsOffer       Role = "offer"
	AsClause      Role = "clause"
)

var nouns = map[Role]string{
	AsDeclared: "a name", AsParameter: "a parameter", AsPath: "a file's path in double quotes",
	AsTemplate: "a template", AsService: "a service", AsTarget: "a state", AsVariable: "a variable",
	AsOffered: "an action", AsAction: "an action", AsAmount: "a measure", AsMeasure: "a measure",
	AsNumber: "a number", AsCondition: "a condition", AsFormula: "a formula", AsObjective: "an objective",
	AsSet: "a set", AsConstant: "a number", AsValue: "a number or a name", AsArgument: "an argument",
	AsDeclaration: "a declaration", AsMember: "a state", AsOffer: "a transition such as `work -> idle`",
	AsClause: "a clause",
}

// Noun returns what messages call the role, as in "a number".
func (r Role) Noun() string { return nouns[r] }

func (r Role) isStatement() bool {
	return r == AsDeclaration || r == AsMember || r == AsOffer || r == AsClause
}
