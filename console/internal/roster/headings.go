package roster

import (
	"slices"
	"strings"
	"sync"

	"github.com/gosimple/unidecode"
)

// A meaning is what a column holds.
type meaning int

const (
	unknown meaning = iota
	fullName
	firstName
	lastName
	// aPerson is a heading such as "Student", which may stand over names or over numbers.
	aPerson
	login
	email
	number
)

// headings are compared without case, accents, spaces or punctuation.
var headings = map[meaning]string{
	fullName: "name, names, full name, display name, student name, students name, name of student, pupil name, sortable name, " +
		"name email, last first, last name first name, first and last name, nom complet, nom et prénom, nom prénom, nombre, nombre completo, " +
		"nombre y apellidos, apellidos y nombre, nome, nome completo, nome e cognome, naam, namn, navn, nimi, név, " +
		"imię i nazwisko, ad soyad, adı soyadı, họ và tên, nama, фио, піб, ονοματεπώνυμο, 姓名, 氏名, 名前, 이름, 성명, الاسم, שם, שם מלא, नाम",
	firstName: "first, first name, first names, fname, given, given name, given names, forename, forenames, student first name, " +
		"vorname, prénom, nombres, primeiro nome, voornaam, förnamn, fornavn, etunimi, keresztnév, imię, jméno, adı, " +
		"meno, ime, prenume, vardas, vārds, eesnimi, " +
		"имя, ім'я, όνομα, 名, 名字, الاسم الأول, שם פרטי",
	lastName: "last, last name, lname, surname, family, family name, student last name, nachname, familienname, nom, nom de famille, " +
		"apellido, apellidos, cognome, sobrenome, apelido, achternaam, efternamn, etternavn, efternavn, sukunimi, vezetéknév, " +
		"priezvisko, prezime, priimek, nume, pavardė, uzvārds, perekonnanimi, " +
		"nazwisko, příjmení, soyad, soyadı, фамилия, прізвище, επώνυμο, 姓, 姓氏, 苗字, اسم العائلة, שם משפחה",
	aPerson: "student, students, pupil, pupils, learner, participant, participants, person, attendee, schüler, schülerin, teilnehmer, " +
		"élève, étudiant, alumno, estudiante, aluno, studente, leerling, ученик, студент, 学生",
	login: "user, username, login, login id, sis login id, netid, user id, benutzername",
	email: "email, mail, email address, student email, email adresse, courriel, correo, correo electrónico, почта, 邮箱, メール",
	number: "id, student id, student number, student no, id number, sis id, sis user id, matrikelnummer, matriculation number, " +
		"matricule, matrícula, numéro étudiant, 学号, 学籍番号, 학번",
}

var meanings = sync.OnceValue(func() map[string]meaning {
	all := map[string]meaning{}
	for m, list := range headings {
		for heading := range strings.SplitSeq(list, ",") {
			all[plain(heading)] = m
		}
	}
	return all
})

var (
	aside      = lazy(`\(.*\)`)
	notLetters = lazy(`[^\pL\pN]+`)
	latin      = lazy(`\p{Latin}+`)
)

func plain(heading string) string {
	heading = latin().ReplaceAllStringFunc(aside().ReplaceAllString(heading, ""), unidecode.Unidecode)
	return notLetters().ReplaceAllString(strings.ToLower(heading), "")
}

func meaningsOf(r row) (found []meaning) {
	for _, cell := range r.cells {
		found = append(found, meanings()[plain(cell)])
	}
	return found
}

var isAlsoAName = matches(`^(Adi|Ime|Meno|Nama|Nimi|Given|Vardas)$`)

// headerScore says how much a row looks like a header, and is 0 if it cannot be one.
func headerScore(r row) (score int) {
	found := meaningsOf(r)
	for i, m := range found {
		switch {
		case m == unknown && kindOf(r.cells[i]) == emailCell:
			return 0
		case m != unknown:
			score++
		}
	}
	isLabel := len(r.cells) > 1 && found[0] != unknown && strings.HasSuffix(r.cells[0], ":") // as in "Name:,Mrs Smith"
	if score == 1 && (isLabel || slices.ContainsFunc(r.cells, isAlsoAName)) {
		return 0
	}
	if slices.Contains(found, fullName) {
		score++
	}
	return score
}
