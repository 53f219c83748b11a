/* Compiles expressions to byte code by recursive descent, and interprets that. */
#include <ctype.h>
#include <stdint.h>
#include <stdio.h>

enum { NUMBER, VARIABLE, END };

static const char *source;
static uint8_t code[200], *end;
static int variables[26];

static void sum(void);

static char peek(void)
{
	while (isspace(*source))
		source++;
	return *source;
}

static void factor(void)
{
	if (peek() == '(') {
		source++;
		sum();
		source++;
	} else if (isalpha(*source)) {
		*end++ = VARIABLE;
		*end++ = tolower(*source++) - 'a';
	} else {
		*end++ = NUMBER;
		for (*end = 0; isdigit(*source); source++)
			*end = *end * 10 + *source - '0';
		end++;
	}
}

static void product(void)
{
	factor();
	for (char op; (op = peek()) == '*' || op == '/' || op == '&'; *end++ = op) {
		source++;
		factor();
	}
}

static void sum(void)
{
	product();
	for (char op; (op = peek()) == '+' || op == '-' || op == '<'; *end++ = op) {
		source++;
		product();
	}
}

static int run(const uint8_t *next)
{
	int stack[16], *top = stack;
	for (;;) {
		switch (*next++) {
		case NUMBER: *++top = *next++; break;
		case VARIABLE: *++top = variables[*next++]; break;
		case '+': top--; top[0] += top[1]; break;
		case '-': top--; top[0] -= top[1]; break;
		case '*': top--; top[0] *= top[1]; break;
		case '/': top--; top[0] /= top[1]; break;
		case '&': top--; top[0] &= top[1]; break;
		case '<': top--; top[0] = top[0] < top[1]; break;
		default: return *top;
		}
	}
}

void main(void)
{
	static const char *const lines[] = {"a + 17 * (b - c) / 3", "(A & 127) - (c < b) + 200", "a - b + (c & 63) * (d + 1)"};
	for (int i = 0; i < 12000; i++) {
		source = lines[i % 3];
		end = code;
		sum();
		*end = END;
		variables[i & 3] = run(code) + i;
	}
	printf("%d", variables[0]);
}
