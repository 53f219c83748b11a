package lineedit

// InFirstWord reports whether only blanks come before the word at the cursor.
func (e *Editor) InFirstWord() bool { return e.skipBlanksBack(e.wordStart(e.cursor)) == 0 }
