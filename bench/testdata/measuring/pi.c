/* Finds digits of pi with a spigot, in 32-bit arithmetic. */
#include <stdint.h>
#include <stdio.h>

enum { DIGITS = 320, TERMS = DIGITS / 4 * 14 };

static uint16_t rests[TERMS + 1];

void main(void)
{
	uint16_t carry = 0;
	for (uint16_t i = 0; i <= TERMS; i++)
		rests[i] = 2000;
	for (uint16_t terms = TERMS; terms > 0; terms -= 14) {
		uint32_t sum = 0;
		for (uint16_t i = terms; i > 0; i--) {
			sum = sum * i + (uint32_t)rests[i] * 10000;
			rests[i] = sum % (2 * i - 1);
			sum /= 2 * i - 1;
		}
		if (terms <= 14 * 5)
			printf("%04u", (uint16_t)(carry + sum / 10000));
		carry = sum % 10000;
	}
}
