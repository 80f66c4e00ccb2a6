id: polarflip_ssb
label: 5G SSB Demodulator
category: '[PolarFlip]'
flags: [python]

parameters:
-   id: threshold
    label: PSS Threshold
    dtype: real
    default: '0.3'

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: message
    id: pdus

asserts:
- ${ 0 < threshold < 1 }

templates:
    imports: |-
        import sys
        sys.path.append("@BLOCKS@")
        import polarflip_ssb
    make: polarflip_ssb.Demodulator(${threshold})

documentation: |-
    Finds 5G NR synchronisation blocks, and gives the 864 soft bits of each one's broadcast channel
    as a PDU for 'polarflip receive --preset nr-pbch', with cell_id and ssb_index as metadata.

    The input has 256 samples for each subcarrier spacing (7.68 MS/s at 30 kHz), and the block's
    centre within 1.5 spacings of 0 Hz.

    PSS Threshold: the least normalised correlation with a primary synchronisation signal.

file_format: 1
