;;; compc-mode-test.el --- Tests of compc-mode  -*- lexical-binding: t -*-

;;; Commentary:

;; These need eglot, and compc on PATH.  From the top of the repository:
;;
;;     emacs --batch -L editors/emacs -l compc-mode-test -f ert-run-tests-batch-and-exit

;;; Code:

(require 'compc-mode)
(require 'eglot)
(require 'ert)

(defconst compc-test-garden
  (with-temp-buffer
    (insert-file-contents "examples/garden.comp")
    (buffer-string)))

(defmacro compc-test-visiting (text &rest body)
  "Visit a new .comp file that holds TEXT, and run BODY there."
  (declare (indent 1))
  `(let* ((folder (make-temp-file "compc" t))
          (file (expand-file-name "test.comp" folder))
          (coding-system-for-write 'utf-8-unix))
     (write-region ,text nil file nil 'quiet)
     (with-current-buffer (find-file-noselect file)
       (unwind-protect (progn ,@body)
         (set-buffer-modified-p nil)
         (kill-buffer)
         (delete-directory folder t)))))

(defun compc-test-wait-for (text)
  "Wait until a diagnostic holds TEXT."
  (let ((deadline (+ (float-time) 30))
        (shown ""))
    (while (and (not (string-search text shown)) (< (float-time) deadline))
      (accept-process-output nil 0.05)
      (flymake-start)
      (setq shown (mapconcat #'flymake-diagnostic-text (flymake-diagnostics) "\n")))
    (should (string-search text shown))))

(ert-deftest compc-tells-specifications-from-shaders ()
  (compc-test-visiting "/* #version 450 */ const a = 1" (should (eq major-mode 'compc-mode)))
  (compc-test-visiting "// service\n/* task */\n#version 450\n" (should (memq major-mode '(c-mode glsl-mode)))))

(ert-deftest compc-colours-the-syntax ()
  (compc-test-visiting "task tend { require G(Fill->\"cost\") & end(F_x) expect possible } // task"
    (font-lock-ensure)
    (pcase-dolist (`(,text . ,face)
                   '(("task" . font-lock-keyword-face) ("tend" . font-lock-function-name-face)
                     ("G" . font-lock-builtin-face) ("Fill") ("cost" . font-lock-string-face)
                     ("end" . font-lock-function-name-face) ("F_x") ("possible" . font-lock-constant-face)
                     ("task" . font-lock-comment-face)))
      (search-forward text)
      (should (equal (cons text (get-text-property (match-beginning 0) 'face)) (cons text face))))))

(ert-deftest compc-takes-a-new-word-for-a-keyword-only-where-a-name-could-not-stand ()
  (pcase-dolist (`(,line . ,want)
                 '(("table t = \"t.csv\" m[i in 1..n] { var x: 0..3 = 0" "table" "in" "var")
                   ("for r in t where r.a != b { r.job when (x > 0) -> idle" "for" "in" "where" "when")
                   ("  ensure G(m[1] is broken) limit time <= 9 minimize time worth 5"
                    "ensure" "is" "limit" "minimize" "worth")
                   ("{ when -> table for -> a limit when x > 0 -> in var -> a }" "when")
                   ("require limit U worth & F ensure require is" "require" "require")))
    (compc-test-visiting line
      (font-lock-ensure)
      (let (keywords)
        (while (re-search-forward "[a-z]+" nil t)
          (when (eq (get-text-property (match-beginning 0) 'face) 'font-lock-keyword-face)
            (push (match-string-no-properties 0) keywords)))
        (should (equal (nreverse keywords) want))))))

(ert-deftest compc-indents-as-the-formatter-does ()
  (compc-test-visiting (replace-regexp-in-string "^ +" "" compc-test-garden)
    (indent-region (point-min) (point-max))
    (should (equal (buffer-string) compc-test-garden))))

(ert-deftest compc-says-how-to-get-a-missing-program ()
  (let ((compc-program "no-such-compc"))
    (should (string-search "go install" (cadr (should-error (compc--server-command) :type 'user-error))))))

(ert-deftest compc-shows-the-result-of-an-unsaved-edit ()
  (compc-test-visiting compc-test-garden
    (let ((eglot-sync-connect 30))
      (call-interactively #'eglot)
      (unwind-protect
          (progn
            (compc-test-wait-for "realizable · P = 1 · cost 3.12")
            (search-forward "empty -> ready cost 1 }")
            (backward-char 2)
            (delete-char -1)
            (insert "2")
            ;; Eglot sends edits when Emacs is idle, which it never is in a batch.
            (eglot--signal-textDocument/didChange)
            (compc-test-wait-for "realizable · P = 1 · cost 4.12"))
        (eglot-shutdown (eglot-current-server) nil 10)))))

;;; compc-mode-test.el ends here
