package cpm

// A trap is the bytes ED FE and one of these numbers, which are a stored
// format. firmware/traps.asm has the same list.
const (
	trapBoot    = iota // the warm boot
	trapReturn         // the program has returned: load the CCP again
	trapStray          // the CPU has run into memory that holds no program
	trapCommand        // A is not 0 if the host has put a command line at DE
	trapBDOS           // function C, from 12 up; see bdos
	trapWait           // the waiting half of host calls K and S
	trapStatus         // CONST
	trapIn             // CONIN
	trapOut            // CONOUT
	trapPaused         // A is not 0 if the next key was ^S, which is taken
	trapStop           // whether a key stops TYPE; see stopKey
	trapSelect         // SELDSK
	trapTrack          // SETTRK
	trapSector         // SETSEC
	trapDMA            // SETDMA
	trapRead           // READ
	trapWrite          // WRITE
	trapGetPage        // the board's entry at FDDC
	trapSetPage        // at FDDF
	trapHook           // at FDC7
	trapTicked         // the tick hook has returned

	trapSize = 3
)

func (m *machine) trap() {
	cpu := m.cpu
	if cpu.PC < m.firmware.CCP {
		return // in a program, ED FE does nothing, as on the chip
	}
	number := cpu.Mem[cpu.PC]
	cpu.PC++
	switch number {
	case trapBoot:
		m.warmBoot()
	case trapReturn:
		m.programReturned()
	case trapStray:
		m.wreck("the Z80 ran into memory that holds no program")
	case trapCommand:
		m.giveCommand()
	case trapBDOS:
		m.bdos()
	case trapWait:
		m.wait()
	case trapStatus:
		m.keyStatus()
	case trapIn:
		m.readKey()
	case trapOut:
		m.send(byte(cpu.BC))
	case trapPaused:
		m.pauseKey()
	case trapStop:
		m.stopKey()
	case trapSelect:
		m.selectDisk()
	case trapTrack:
		m.dos.Track = cpu.BC
	case trapSector:
		m.dos.Sector = cpu.BC
	case trapDMA:
		m.dos.SectorDMA = cpu.BC
	case trapRead, trapWrite:
		m.transferSector(number == trapWrite)
	case trapGetPage:
		m.getPage()
	case trapSetPage:
		m.setPage()
	case trapHook:
		m.exchangeHook()
	case trapTicked:
		m.timer.InHook = false
	}
}

// blockAtTrap stops the CPU so that it takes the same trap when it goes on.
// The tick hook can run meanwhile, and return there.
func (m *machine) blockAtTrap(on blocker) {
	m.cpu.PC -= trapSize
	m.Blocked, m.Background = on, false
	m.disturb()
}

// truth is how the BIOS says yes or no.
func truth(holds bool) byte {
	if holds {
		return 0xFF
	}
	return 0
}
