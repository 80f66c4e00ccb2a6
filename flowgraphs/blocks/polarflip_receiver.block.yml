# Saved flowgraphs name this block, and may leave out any field, so its defaults never change.
# install-block also writes it with the values marked v2, and Companion offers only that one.
id: polarflip_receiver  # v2: polarflip_receiver_v2
label: PolarFlip Receiver
category: ''  # v2: '[PolarFlip]'
flags: [python]

parameters:
-   id: type
    label: Input
    dtype: enum
    default: float  # v2: bpsk
    options: [float, bpsk, qpsk, qpsk_qi, 8psk, 16qam, 64qam, 256qam, points, complex]
    option_labels: [Soft bits, BPSK symbols, QPSK symbols, 'QPSK symbols, Q first', 8PSK symbols,
        16-QAM symbols, 64-QAM symbols, 256-QAM symbols, 'Symbols, as a file of points',
        'Symbols, as the profile']
    option_attributes:
        port: [float, complex, complex, complex, complex, complex, complex, complex, complex,
            complex]
        parts: ['', real, iq, qi, '', '', '', '', '', '']
        modulation: ['', '', '', '', 8psk, 16qam, 64qam, 256qam, '', '']
-   id: constellation
    label: Constellation
    dtype: file_open
    hide: ${ 'none' if type == 'points' else 'all' }
-   id: preset
    label: Preset
    dtype: enum
    default: gnuradio  # v2: robust
    options: [robust, gnuradio, paper, nr-pbch, nr-pdcch, nr-uci, nr-downlink, rattlegram,
        modem73, cofdmtv, '']
    option_labels: ['Robust, for a link of your own',
        GNU Radio's encoder, The paper's code, 5G broadcast, 5G downlink control,
        5G uplink control, 5G downlink of any size, Rattlegram, MODEM73, COFDMTV, From the profile]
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
-   id: frame_values
    label: Frame Length E
    dtype: int
    default: '0'
    hide: ${ 'none' if frame_values else 'part' }
-   id: crc
    label: CRC
    dtype: string
    hide: ${ 'none' if crc else 'part' }
-   id: fit
    label: If E < N
    dtype: enum
    options: [given, shorten, puncture_first, puncture_last]
    option_labels: [As the preset or profile, Shorten, Puncture the start, Puncture the end]
    option_attributes:
        shorten: ['', last, '', '']
        puncture: ['', '', first, last]
    hide: ${ 'part' if fit == 'given' else 'none' }
-   id: interleaver
    label: Interleaver
    dtype: string
    hide: ${ 'none' if interleaver else 'part' }
-   id: scrambler
    label: Scrambler
    dtype: string
    hide: ${ 'none' if scrambler else 'part' }
-   id: whitening
    label: Whitening
    dtype: string
    hide: ${ 'none' if whitening else 'part' }
-   id: padding
    label: Padding
    dtype: enum
    options: ['', zeros, marked]
    option_labels: [As the preset or profile, Zeros, Marked]
    hide: ${ 'none' if padding else 'part' }
-   id: sync_word
    label: Sync Word (hex)
    dtype: string
    hide: ${ 'none' if sync_word else 'part' }
-   id: sync_tag
    label: Sync Tag
    dtype: string
    hide: ${ 'none' if sync_tag else 'part' }
-   id: carrier
    label: Carrier
    dtype: enum
    options: ['', search, locked]
    option_labels: [As the preset or profile, Search, Locked by a loop]
    hide: ${ 'all' if type == 'float' else 'none' if carrier else 'part' }
-   id: max_offset
    label: Max Offset (cycles/symbol)
    dtype: real
    default: '0'
    hide: ${ 'all' if type == 'float' or carrier == 'locked' else 'none' if max_offset else 'part' }
-   id: attempts
    label: Extra Attempts T
    dtype: int
    default: '-1'
    hide: ${ 'none' if attempts >= 0 else 'part' }
-   id: rescue
    label: Rescue
    dtype: string
    hide: ${ 'none' if rescue else 'part' }
-   id: overload
    label: Under Overload
    dtype: enum
    options: [wait, shed]
    option_labels: [Slow the flowgraph, Shed frames]
-   id: deadline
    label: Deadline
    dtype: string
    default: 'off'
-   id: payload_file
    label: Write Payloads To
    dtype: file_save
    hide: ${ 'none' if payload_file else 'part' }
-   id: missing
    label: Missing Frames
    dtype: enum
    options: [omit, zeros]
    option_labels: [Leave out, Write zeros]
    option_attributes:
        keep: ['', 'true']
    hide: ${ 'none' if payload_file else 'all' }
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
    dtype: ${ type.port }

outputs:
-   domain: message
    id: pdus
    optional: true

asserts:
- ${ length == 0 or (8 <= length <= 65536 and length & (length - 1) == 0) }
- ${ payload_bits >= 0 }
- ${ frame_values >= 0 }
- ${ type != 'points' or bool(constellation) }
- ${ 0 <= max_offset <= 0.1 }
- ${ not (sync_word and sync_tag) }

templates:
    imports: |-
        import sys
        sys.path.append("@BLOCKS@")
        import polarflip_receiver
    make: |-
        polarflip_receiver.Receiver(
            name="${id}", preset="${preset}", N=${length} or "", K=${payload_bits} or "",
            E=${frame_values} or "", crc=${crc}, shorten="${fit.shorten}", puncture="${fit.puncture}",
            interleaver=${interleaver}, scrambler=${scrambler}, whitening=${whitening},
            sync_word=${sync_word}, complex="${type.parts}", config=${profile}, flags=${more_flags},
            modulation="${type.modulation}", padding="${padding}",
            constellation=${constellation if type == 'points' else '""'},
            carrier="${'' if type == 'float' else carrier}",
            max_offset=${0 if type == 'float' or carrier == 'locked' else max_offset} or "",
            symbols=${type.port == 'complex'}, sync_tag=${sync_tag}, rescue=${rescue},
            T=${attempts} if ${attempts} >= 0 else "", overload="${overload}", deadline=${deadline},
            write_payloads=${payload_file}, keep_places=${payload_file} and "${missing.keep}")

documentation: |-
    Decodes polar codes with CRC-aided Dynamic SC-Flip. Soft bits or symbols go in, at any scale.
    Each frame that passes its CRC comes out as a PDU of bytes, with its statistics as metadata.

    The block starts and stops 'polarflip receive' itself, whose messages appear in the console.
    A field that is empty or 0 leaves the choice to the profile or the preset.

    Preset: Robust has all that a link between two PolarFlip blocks needs. It searches the carrier,
    so symbols come straight from Symbol Sync, with no Costas loop.
    N and K: 1024 and 512 in most presets. K does not count the CRC, so it is the Info Bits of GNU
    Radio's encoder less the CRC's width.
    E: the code bits that are sent, if not N.
    CRC: a name such as ccitt or crc32-le, or WIDTH,POLY,START,XOR. GNU Radio's preset has
    16,0x8005,0,0.
    Interleaver: random, or random:SEED. Scrambler, Whitening: ccsds, or POLY,SEED.
    Padding: when it is marked, each payload comes back at its own length.
    Sync Word, Sync Tag: how frames are marked. With neither, they are back to back.
    Max Offset: the largest carrier offset to search, in Hz over the symbol rate. 0 takes 0.01.
    T: attempts after the first. -1 takes the default, 150 for a CRC of 16 bits.
    Rescue: what is tried besides flips: auto, off, or some of level,slip,list.
    Under Overload, Deadline: behind a radio choose Shed frames and a time such as 20ms.
    More Flags: any from 'polarflip receive --help'. They replace the fields above.

file_format: 1
