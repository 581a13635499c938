// This folder holds no Go. The file keeps "go test ./..." out of node_modules, which does.
module example.com/compc/editors/vscode
