\ CRC-16/CCITT, with its inner loop in assembly.

CODE CRC-BYTE ( crc char -- crc' )
  LABEL SHIFT  LABEL CLEAR
  HL POP,  A C LD,  H XOR,  H A LD,
  B 8 # LD,
  SHIFT FIX
    HL HL ADD,  NC CLEAR JR,
    A H LD,  $10 # XOR,  H A LD,
    A L LD,  $21 # XOR,  L A LD,
    CLEAR FIX
  SHIFT DJNZ,
  B H LD,  C L LD,  NEXT,
END-CODE

: CRC ( addr u -- crc )  $FFFF -ROT BOUNDS ?DO I C@ CRC-BYTE LOOP ;

S" 123456789" CRC HEX U. DECIMAL
