package roster

import (
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/ianaindex"

	"forthbay/config"
)

func names(r *Roster) string {
	var all []string
	for _, p := range r.People {
		all = append(all, p.Name)
	}
	return strings.Join(all, "|")
}

const two = "Ada Lovelace|Alan Turing"

var readable = map[string]struct{ file, want string }{
	"plain list":            {"Ada Lovelace\n\n  Alan   Turing ", two},
	"old Mac line ends":     {"Ada Lovelace\rAlan Turing\r", two},
	"one heading":           {"\ufeffName\r\nAda Lovelace\r\nAlan Turing\r\n", two},
	"title and heading":     {"Students\n\nName\nAda Lovelace\nAlan Turing\n", two},
	"padded list":           {"Ada Lovelace,,\n,,\nAlan Turing,,\n", two},
	"padded heading":        {"name;;\nAda Lovelace;;\n;;\nAlan Turing;;\n", two},
	"numbered list":         {"# my class\n1. Ada Lovelace\n2. Alan Turing\n", two},
	"addresses":             {"Ada Lovelace <a@x.org>\nAlan Turing <t@x.org>\n", two},
	"title above":           {"CS 101, autumn,,\n,,\nNo.,Name,E-mail\n1,Ada Lovelace,a@x.org\n,,\n2,Alan Turing,t@x.org\nTotal: 2,,\n", two},
	"two columns":           {"sep=;\nLast name;First name\nLovelace;Ada\nTuring;Alan\n", two},
	"tabs":                  {"\tSurname\tGiven name\tGrade\n\tLovelace\tAda\tA\n\tTuring\tAlan\t\n", two},
	"German":                {"Name;Vorname;Klasse\nLovelace;Ada;7b\nTuring;Alan;7b\n", two},
	"Spanish":               {"Nombre,Apellidos\nAda,Lovelace\nAlan,Turing\n", two},
	"name and a part of it": {"Name,First name\nAda Lovelace,Ada\nAlan Turing,Alan\n", two},
	"Markdown":              {"| Name | ID |\n|---|---|\n| Ada Lovelace | 17 |\n| Alan Turing | 12 |\n", two},
	"no header":             {"17,Ada Lovelace,a@x.org\n12,Alan Turing,t@x.org\n", two},
	"no header, two parts":  {"Ada,Lovelace\nAlan,Turing\n", two},
	"unknown heading":       {"Opiskelija,Email\nAda Lovelace,a@x.org\nAlan Turing,t@x.org\n", two},
	"header again":          {"Name,ID\nAda Lovelace,17\nName,ID\nAlan Turing,12\n", two},
	"note on two lines":     {"Name,Note\nAda Lovelace,\"late,\nagain\"\nAlan Turing,\n", two},
	"repeated row":          {"Name,Email\nAda Lovelace,a@x.org\nAlan Turing,t@x.org\nada lovelace,A@x.org\n", two},
	"namesakes":             {"Wei Li\nWei Li\n", "Wei Li|Wei Li"},
	"inverted":              {"Lovelace, Ada\nvan Rossum, Guido\n", "Lovelace, Ada|van Rossum, Guido"},
	"inverted, quoted":      {"Student,ID\n    Points Possible,\n\"Lovelace, Ada\",17\n", "Lovelace, Ada"},
	"a comma in one name":   {"name\nAda\nMartin King, Jr.\n", "Ada|Martin King, Jr."},
	"nickname":              {"Robert \"Bob\" Smith\nAda\n", `Robert "Bob" Smith|Ada`},
	"family name first":     {"姓,名\n山田,太郎\n", "山田 太郎"},
	"only addresses":        {"email\nada@x.org\n", "ada@x.org"},
	"logins":                {"student01\nstudent02\n", "student01|student02"},
	"a name like a heading": {"Adi\nAda\n", "Adi|Ada"},
	"teams":                 {"Group 1\nGroup 2\n", "Group 1|Group 2"},
	"decomposed":            {"Jose\u0301\u00a0Ruiz\u200b", "José Ruiz"},
	"logins with a hash":    {"Username,Last Name,First Name\n#ada,Lovelace,Ada\n#alan,Turing,Alan\n", two},
	"row commented out":     {"#Name,ID\nAda Lovelace,17\n#Bob Smith,3\n# Cy,4\n#note\nAlan Turing,12\n", two},
	"teacher's name above":  {"Name:,Mrs Smith\n\nName\nAda Lovelace\nAlan Turing\n", two},
	"footer":                {"Name,Grade\nAda Lovelace,5\nAlan Turing,4\nAverage,4.5\n\nPrinted by Mrs Smith,\n", two},
	"aligned with spaces":   {"Name          Email\nAda Lovelace  a@x.org\nAlan Turing   t@x.org\n", two},
	"mixed separators":      {"name;email\nAda Lovelace;a@x.org\nAlan Turing,t@x.org\n", two},
	"Slovak":                {"Meno,Priezvisko\nAda,Lovelace\nAlan,Turing\n", two},
	"no addresses yet":      {"name,email\nWei Li,n/a\nWei Li,n/a\nAda,-\nAda,-\n", "Wei Li|Wei Li|Ada|Ada"},
	"rounded numbers":       {"name,id\nWei Li,1.04E+11\nWei Li,1.04E+11\n", "Wei Li|Wei Li"},
	"not only letters": {
		"=1+1\n'@SUM(A1)\n<b>x</b>\n../../etc\n\x1b[2JEve\u202e\nBobby'); DROP TABLE Students;--\n",
		"=1+1|@SUM(A1)|<b>x</b>|../../etc|Eve|Bobby'); DROP TABLE Students;--",
	},
}

func TestReadable(t *testing.T) {
	for name, tt := range readable {
		if r, err := Read([]byte(tt.file), ""); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if names(r) != tt.want {
			t.Errorf("%s: got %s, want %s", name, names(r), tt.want)
		}
	}
}

var refused = map[string]string{
	"":                                          "no names",
	"name,email\n":                              "no names",
	"PK\x03\x04\x14\x00":                        "save it as CSV",
	"\x7fELF\x02\x00\x00\x00a":                  "not text",
	"Autumn 2025\nAda\nAlan\n":                  `line 1: is "Autumn 2025" a name or`,
	"Forth club\n\nAda\nAlan\nGrace\n":          `line 1: is "Forth club" a name or`,
	"Ada,Byron\nAl,Person\nBo,Li\n":             "line 2 looks like a header",
	"ada\nbob\nstudent\ncy\n":                   "line 3 looks like a header",
	"CS101\nAda\nAlan\n":                        `line 1: is "CS101" a name or`,
	"Group A\nAda\nGroup B\nAlan\n":             `line 1: is "Group A" a name or`,
	"Forth club,\nAda,a@x.org\nAlan,t@x.org\n":  `line 1: is "Forth club" a name or`,
	"Ada,Alan,Grace\n":                          "unclear which columns",
	"Ada Lovelace, Alan Turing\n":               "unclear which columns",
	"Ada Lovelace,Maths\nAlan Turing,Physics\n": "unclear which columns",
	"Name,Name\nAda,Byron\nAlan,Sara\n":         "columns 1",
	"Kurs,Wer,ID\nMaths,Ada,4\nArt,Alan,9\n":    "which of",
	"Name,Email\nAda,a@x.org\n,t@x.org\n":       "line 3: it has no name",
	"Name,Email\nLovelace, Ada,a@x.org\n":       "line 2: it has 3 columns",
	"Name,ID\n\"Ada,17\nAlan,12\n":              "line 2: a quote is not closed",
	"Bob \"B\" Smith\n\"Ada\nAlan\n":            "line 2: a quote is not closed",
	"Name\nAda\n#REF!\n":                        "line 3: the name is the spreadsheet's error",
	"Name\n???? ??????\n":                       "lost letters",
	"Jos\xc3\xa9\nRen\xe9e\n":                   "line 2 is not UTF-8",
	"Ay\xfee Y\xfdlmaz\n":                       `"Ayþe" as windows-1252, and "Ayţe" as windows-1250`,
}

func TestRefused(t *testing.T) {
	for file, want := range refused {
		if r, err := Read([]byte(file), ""); err == nil {
			t.Errorf("%q was read as %s", file, names(r))
		} else if !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", file, err, want)
		}
	}
}

func TestGuessedColumnIsNoted(t *testing.T) {
	r, err := Read([]byte("name,email\n,a@x.org\n,t@x.org\n"), "")
	if want := []string{`the names were taken from column 2 ("email")`}; err != nil || !slices.Equal(r.Notes, want) {
		t.Errorf("got %+v (%v), want the notes %q", r, err, want)
	}
}

func TestEncodings(t *testing.T) {
	const west = "José García|Zoë O’Neill|Björn Müller|João Simões|Søren Ærø|François"
	for _, tt := range []struct{ encoding, names string }{
		{"utf-16", west + "|李明"}, {"utf-16le", west}, {"utf-16be", "Иван Петров|Ольга"}, {"utf-32", west},
		{"windows-1252", west}, {"windows-1252", "Renée"}, {"macintosh", west}, {"ibm850", "José García|Björn Müller"},
		{"windows-1250", "Łukasz Wałęsa|Antonín Dvořák"}, {"windows-1254", "Ayşe Yılmaz|İpek Çağlar"},
		{"windows-1251", "Иван Петров|Ольга Смирнова"}, {"windows-1253", "Γιώργος Παπαδόπουλος|Μαρία"},
		{"shift_jis", "山田 太郎|佐藤 さくら"}, {"gbk", "王伟|张秀英|李娜"}, {"euc-kr", "김민준|이서연|박지훈"}, {"big5", "陳大文|林美玲|許志安"},
	} {
		encoding, _ := ianaindex.IANA.Encoding(tt.encoding)
		if tt.encoding == "utf-32" {
			encoding = wideEncoding([]byte("\x00\x00\xfe\xff"))
			tt.names = "\ufeff" + tt.names
		}
		file, err := encoding.NewEncoder().String(strings.ReplaceAll(tt.names, "|", "\r\n"))
		if err != nil {
			t.Fatal(tt.encoding, err)
		}
		for _, named := range []string{"", tt.encoding} {
			if r, err := Read([]byte(file), named); err != nil {
				t.Errorf("%s: %v", tt.encoding, err)
			} else if names(r) != strings.TrimPrefix(tt.names, "\ufeff") {
				t.Errorf("%s: got %s, want %s", tt.encoding, names(r), tt.names)
			}
		}
	}
}

func TestSlugs(t *testing.T) {
	for name, want := range map[string]string{
		"Zoë O’Neill": "zoe-oneill", "Łukasz": "lukasz", "Иван Петров": "ivan-petrov", "李明": "li-ming",
		"../../x": "x", "🙂": "student", "ada@x.org": "ada", "Wolfeschlegelsteinh ausen": "wolfeschlegelsteinh",
	} {
		if got := (Person{Name: name}).Slug(20); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestMatch(t *testing.T) {
	for name, tt := range map[string]struct {
		before, now string
		want        []int // nil for a refusal
	}{
		"another order and spelling":   {"Ada Lovelace\nAlan Turing", "Grace\nALAN TURING\nLovelace, Ada", []int{New, 1, 0}},
		"one more namesake":            {"Wei Li", "Wei Li\nWei Li", []int{0, New}},
		"namesakes by address":         {"name,email\nWei,a@x\nWei,b@x", "name,email\nWei,c@x\nWei,b@x\nWei,a@x", []int{New, 1, 0}},
		"a column is added":            {"Ada", "name,email\nAda,a@x", []int{0}},
		"a corrected name":             {"name,id\nAda Lovlace,17", "name,id\nAda Lovelace,17", []int{0}},
		"saved again by a spreadsheet": {"name,id\nAda,0017\nBob,12\nCy,104000000007", "name,id\nAda,17\nBob,12.0\nCy,1.04E+11", []int{0, 1, 2}},
		"sisters":                      {"name,email\nAda Byron,p@x", "name,email\nEve Byron,p@x", []int{New}},
		"row numbers":                  {"id,name\n1,Ada\n2,Bob", "id,name\n1,Abe\n2,Ada\n3,Bob", []int{New, 0, 1}},
		"which of two is known":        {"Wei", "name,email\nWei,a@x\nWei,b@x", nil},
		"which of two is meant":        {"name,email\nWei,a@x\nWei,b@x", "Wei", nil},
	} {
		before, _ := Read([]byte(tt.before), "")
		now, _ := Read([]byte(tt.now), "")
		if got, err := Match(before.People, now.People); !slices.Equal(got, tt.want) {
			t.Errorf("%s: got %v (%v), want %v", name, got, err, tt.want)
		}
	}
}

// Whatever is read is safe to show, names a machine, and is known when it comes again.
func FuzzRead(f *testing.F) {
	for _, tt := range readable {
		f.Add([]byte(tt.file))
	}
	for file := range refused {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := Read(file, "")
		if err != nil {
			if strings.ContainsFunc(err.Error(), unicode.IsControl) {
				t.Errorf("the error is %q", err)
			}
			return
		}
		for _, p := range r.People {
			if p.Name == "" || !utf8.ValidString(p.Name) || strings.ContainsFunc(p.Name, unicode.IsControl) || config.CheckName(p.Slug(63)) != nil {
				t.Errorf("the name is %q, and its slug %q", p.Name, p.Slug(63))
			}
		}
		if places, err := Match(r.People, r.People); err != nil || slices.Contains(places, New) {
			t.Errorf("the roster does not match itself: %v, %v", places, err)
		}
	})
}
