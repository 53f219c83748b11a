/* Compresses made-up text with LZW, expands it again, and compares. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { SIZE = 5000, CODES = 2048, SLOTS = 2503 };

static uint8_t text[SIZE], copy[SIZE], suffix[CODES], pending[256];
static uint16_t packed[SIZE], prefix[CODES], slots[SLOTS];
static uint16_t seed = 1;

static void make_text(void)
{
	static const char *const words[] = {"the ", "serial ", "line ", "of ", "a ", "small ", "computer ", "waits. "};
	for (uint16_t at = 0; at < SIZE;) {
		seed = seed * 25173 + 13849;
		for (const char *w = words[seed >> 13]; *w && at < SIZE; w++)
			text[at++] = *w;
	}
}

static uint16_t compress(void)
{
	uint16_t count = 0, next = 256, current = text[0];
	memset(slots, 0, sizeof slots);
	for (uint16_t i = 1; i < SIZE; i++) {
		uint16_t slot = (uint16_t)(text[i] << 4 ^ current) % SLOTS;
		while (slots[slot] && (prefix[slots[slot]] != current || suffix[slots[slot]] != text[i]))
			slot = slot + 97 >= SLOTS ? slot + 97 - SLOTS : slot + 97;
		if (slots[slot]) {
			current = slots[slot];
			continue;
		}
		packed[count++] = current;
		if (next < CODES) {
			prefix[next] = current;
			suffix[next] = text[i];
			slots[slot] = next++;
		}
		current = text[i];
	}
	packed[count++] = current;
	return count;
}

static void expand(uint16_t count)
{
	uint8_t *out = copy;
	for (uint16_t i = 0; i < count; i++) {
		uint16_t code = packed[i];
		uint8_t depth = 0;
		for (; code > 255; code = prefix[code])
			pending[depth++] = suffix[code];
		*out++ = code;
		while (depth)
			*out++ = pending[--depth];
	}
}

void main(void)
{
	uint16_t total = 0, wrong = 0;
	for (uint8_t round = 0; round < 70; round++) {
		make_text();
		uint16_t count = compress();
		expand(count);
		total += count;
		wrong += memcmp(text, copy, SIZE) != 0;
	}
	printf("%u codes, %u wrong", total, wrong);
}
