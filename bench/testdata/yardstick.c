/* yardstick runs a CP/M program on libz80ex, the emulator that our speed
 * figures are relative to. It knows BDOS functions 2 and 9 and the warm boot.
 *
 *     gcc -O2 -o yardstick yardstick.c -lz80ex
 *     ./yardstick bench.com
 *
 * Both system calls arrive as port writes, so the loop tests nothing. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <z80ex/z80ex.h>

enum { EXIT_PORT, BDOS_PORT, TPA = 0x100 };

static Z80EX_BYTE memory[0x10000];

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *user)
{
	return memory[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *user)
{
	memory[address] = value;
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *user)
{
	return 0xFF;
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE value, void *user)
{
	if ((port & 0xFF) == EXIT_PORT)
		exit(0);
	if ((z80ex_get_reg(cpu, regBC) & 0xFF) == 2)
		putchar(z80ex_get_reg(cpu, regDE) & 0xFF);
	if ((z80ex_get_reg(cpu, regBC) & 0xFF) == 9)
		for (Z80EX_WORD at = z80ex_get_reg(cpu, regDE); memory[at] != '$'; at++)
			putchar(memory[at]);
}

static Z80EX_BYTE read_vector(Z80EX_CONTEXT *cpu, void *user)
{
	return 0xFF;
}

int main(int argc, char **argv)
{
	/* 0000: OUT (EXIT_PORT),A    0005: OUT (BDOS_PORT),A; RET */
	static const Z80EX_BYTE page_zero[] = {0xD3, EXIT_PORT, 0, 0, 0, 0xD3, BDOS_PORT, 0xC9};

	if (argc != 2) {
		fputs("usage: yardstick PROGRAM.COM\n", stderr);
		return 2;
	}
	FILE *program = fopen(argv[1], "rb");
	if (!program || fread(memory + TPA, 1, sizeof memory - TPA, program) == 0) {
		perror(argv[1]);
		return 1;
	}
	memcpy(memory, page_zero, sizeof page_zero);

	Z80EX_CONTEXT *cpu = z80ex_create(read_memory, NULL, write_memory, NULL,
		read_port, NULL, write_port, NULL, read_vector, NULL);
	z80ex_set_reg(cpu, regPC, TPA);
	z80ex_set_reg(cpu, regSP, 0xFF00); /* over zeros, so a RET is a warm boot */
	for (;;)
		z80ex_step(cpu);
}
