id: polarflip_receiver
label: PolarFlip Receiver
category: '[PolarFlip]'
flags: [python]

parameters:
-   id: preset
    label: Preset
    dtype: enum
    options: [gnuradio, paper, nr-pbch, nr-pdcch, nr-uci, '']
    option_labels: [GNU Radio's encoder, The paper's code, 5G broadcast, 5G downlink control,
        5G uplink control, From the profile]
-   id: length
    label: Code Length N
    dtype: int
    default: '0'
    hide: ${ 'none' if length else 'part' }
-   id: payload_bits
    label: Payload Bits K
    dtype: int
    default: '0'
    hide: ${ 'none' if payload_bits else 'part' }
-   id: crc
    label: CRC
    dtype: string
    hide: ${ 'none' if crc else 'part' }
-   id: attempts
    label: Extra Attempts T
    dtype: int
    default: '-1'
    hide: ${ 'none' if attempts >= 0 else 'part' }
-   id: sync_word
    label: Sync Word (hex)
    dtype: string
    hide: ${ 'none' if sync_word else 'part' }
-   id: sync_tag
    label: Sync Tag
    dtype: string
    hide: ${ 'none' if sync_tag else 'part' }
-   id: overload
    label: Under Overload
    dtype: enum
    options: [wait, shed]
    option_labels: [Slow the flowgraph, Shed frames]
-   id: deadline
    label: Deadline
    dtype: string
    default: 'off'
-   id: profile
    label: Profile
    dtype: file_open
    hide: ${ 'none' if profile else 'part' }
-   id: more_flags
    label: More Flags
    dtype: string
    hide: ${ 'none' if more_flags else 'part' }

inputs:
-   domain: stream
    dtype: float

outputs:
-   domain: message
    id: pdus
    optional: true

asserts:
- ${ length == 0 or (32 <= length <= 32768 and length & (length - 1) == 0) }
- ${ payload_bits >= 0 }
- ${ not (sync_word and sync_tag) }

templates:
    imports: |-
        import sys
        sys.path.append("@BLOCKS@")
        import polarflip_receiver
    make: |-
        polarflip_receiver.Receiver(
            preset="${preset}", N=${length} or "", K=${payload_bits} or "", crc=${crc},
            T=${attempts} if ${attempts} >= 0 else "", sync_word=${sync_word}, sync_tag=${sync_tag},
            overload="${overload}", deadline=${deadline}, config=${profile}, flags=${more_flags})

documentation: |-
    Decodes polar codes with CRC-aided Dynamic SC-Flip. Soft bits go in, at any scale. Each frame
    that passes its CRC comes out as a PDU of bytes, with its statistics as metadata.

    The block starts and stops 'polarflip receive' itself, whose messages appear in the console.

    N and K: 0 takes the preset's, which are 1024 and 512. K does not count the CRC, so it is the
    encoder's Info Bits less the CRC's width.
    CRC: a name such as ccitt or crc32-le, or WIDTH,POLY,START,XOR. Empty is 16,0x8005,0,0.
    T: attempts after the first. -1 takes the default, 150 for a CRC of 16 bits.
    Sync Word, Sync Tag: how frames are marked. With neither, they are back to back.
    Under Overload, Deadline: behind a radio choose Shed frames and a time such as 20ms.
    More Flags: any from 'polarflip receive --help'. They replace the fields above.

file_format: 1
