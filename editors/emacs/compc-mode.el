;;; compc-mode.el --- Edit compc's services and tasks  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A major mode for .comp files.  M-x eglot starts `compc lsp', which shows each task's verdict,
;; probability and cost as you type.  The prefix is compc, since Emacs's native compiler owns comp.

;;; Code:

(defgroup compc nil
  "Editing compc's services and tasks."
  :group 'languages)

(defcustom compc-program "compc"
  "The compc program: an absolute path, or a name to find on PATH."
  :type 'string
  :risky t)

(defvar compc-mode-syntax-table
  (let ((table (make-syntax-table)))
    (dolist (character (string-to-list "+-=<>!~&|%¬∧∨→↔○●◇◊□"))
      (modify-syntax-entry character "." table))
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23" table)
    (modify-syntax-entry ?\n "> b" table)
    table)
  "Syntax table of `compc-mode'.")

(rx-define compc--name (seq symbol-start (+ (or (syntax word) (syntax symbol)))))
(rx-define compc--word (&rest words) (seq symbol-start (or words) symbol-end))

(defun compc--keyword-position-p (start end)
  "Tell whether the word from START to END has the place of a keyword.
It then follows no operator, and an operand follows it."
  (save-excursion
    (save-match-data
      (and (progn (goto-char end)
                  (looking-at (rx (+ blank) (group (or (syntax word) (any "_\"([!~¬○●◇◊□-"))))))
           (progn (goto-char (match-beginning 1))
                  (not (looking-at-p (rx (or (seq (or "U" "W" "R" "when" "where" "is" "in") blank) "!=" "->")))))
           (progn (goto-char start)
                  (skip-chars-backward " \t")
                  (or (bolp)
                      (memq (char-before) '(?{ ?} ?\) ?\] ?\" ?%))
                      (let ((word (buffer-substring (point) (progn (skip-syntax-backward "w_") (point)))))
                        (not (member word '("" "require" "ignore" "using" "expect" "cost" "ensure" "when" "where"
                                            "is" "in" "X" "WX" "F" "G" "U" "W" "R"))))))))))

(defun compc--match-unreserved (limit)
  "Find the next keyword before LIMIT that could be a name elsewhere."
  (let (found)
    (while (and (not found)
                (re-search-forward (rx (compc--word "table" "var" "for" "in" "where" "when" "is"
                                                    "ensure" "minimize" "minimise" "limit" "worth"))
                                   limit t))
      (setq found (compc--keyword-position-p (match-beginning 0) (match-end 0))))
    found))

(defconst compc--font-lock-keywords
  ;; Right after a dot, a reserved word is a name.
  `((,(rx (or symbol-end (any "]\"")) "." (group (any alpha "_") (* (any alnum "_")))) 1 'default)
    (,(rx (compc--word "import" "const" "formula" "template" "service" "initial" "final" "state"
                       "cost" "task" "using" "require" "ignore" "expect"))
     . font-lock-keyword-face)
    (compc--match-unreserved . font-lock-keyword-face)
    (,(rx (or (seq symbol-start "X[!]") (compc--word "X" "WX" "F" "G" "U" "W" "R") (any "○●◇◊□")))
     . font-lock-builtin-face)
    (,(rx (compc--word "true" "false" "last")) . font-lock-constant-face)
    (,(rx (compc--word "expect") (+ blank)
          (group (compc--word "realizable" "almost_sure" "possible" "impossible" "probability")))
     1 font-lock-constant-face)
    (,(rx ":" (* blank) (group (or "action" "number")) (* blank) (or (any ",)") eol))
     1 font-lock-type-face)
    (,(rx (compc--word "service" "template") (+ blank) (group compc--name)) 1 font-lock-type-face)
    (,(rx (compc--word "const" "state") (+ blank) (group compc--name)) 1 font-lock-variable-name-face)
    (,(rx (compc--word "formula" "task") (+ blank) (group compc--name)) 1 font-lock-function-name-face)
    (,(rx (group compc--name) "(") 1 font-lock-function-name-face)))

(defun compc-indent-line ()
  "Indent by two columns more than the line of the bracket that is still open."
  (interactive)
  (let ((column (save-excursion
                  (back-to-indentation)
                  (let ((state (syntax-ppss))
                        (closing (looking-at-p "[})]")))
                    (cond ((nth 8 state) nil)
                          ((nth 1 state)
                           (goto-char (nth 1 state))
                           (+ (current-indentation) (if closing 0 2)))
                          (t 0))))))
    (cond ((null column) 'noindent)
          ((> (current-column) (current-indentation)) (save-excursion (indent-line-to column)))
          (t (indent-line-to column)))))

;;;###autoload
(define-derived-mode compc-mode prog-mode "Comp"
  "Major mode for compc's services and tasks."
  (setq-local comment-start "// "
              comment-start-skip "\\(?://+\\|/\\*+\\)\\s-*"
              electric-indent-chars (cons ?} electric-indent-chars)
              font-lock-defaults '(compc--font-lock-keywords)
              indent-line-function #'compc-indent-line
              indent-tabs-mode nil))

(defun compc--shader-p ()
  "Tell whether the buffer, after any comments, starts as a GLSL shader does."
  (save-excursion
    (with-syntax-table compc-mode-syntax-table
      (goto-char (point-min))
      (forward-comment (buffer-size))
      (let ((case-fold-search nil))
        (looking-at-p (rx (or (seq "#" (* blank) "version" (+ blank) digit)
                              (seq "#extension" (+ blank) "GL_")
                              (seq (or "layout" (seq "void" (+ space) "main")) (* space) "("))))))))

;;;###autoload
(defun compc-or-glsl-mode ()
  "Choose the mode of a .comp file, which may also be a GLSL compute shader."
  (cond ((not (compc--shader-p)) (compc-mode))
        ((fboundp 'glsl-mode) (glsl-mode))
        (t (c-mode))))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.comp\\'" . compc-or-glsl-mode))

(defun compc--server-command (&rest _)
  "Return the command that starts the language server."
  (unless (executable-find compc-program t)
    (user-error "The program %S was not found.  To get it, run \"go install ./cmd/compc\" in a checkout of compc"
                compc-program))
  (list compc-program "lsp"))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '((compc-mode :language-id "comp") . compc--server-command)))

(provide 'compc-mode)
;;; compc-mode.el ends here
