id: polarflip_transmitter
label: PolarFlip Transmitter
category: '[PolarFlip]'
flags: [python]

parameters:
-   id: source
    label: Input
    dtype: enum
    options: [pdus, stream]
    option_labels: [PDUs, Byte stream]
    hide: part
-   id: type
    label: Output
    dtype: enum
    options: [bpsk, qpsk, qpsk_qi, complex, float, bits]
    option_labels: [BPSK symbols, QPSK symbols, 'QPSK symbols, Q first', 'Symbols, as the profile',
        Floats of +1 and -1, Bits]
    option_attributes:
        port: [complex, complex, complex, complex, float, byte]
        output: [complex, complex, complex, complex, float, bits]
        parts: [real, iq, qi, '', '', '']
-   id: preset
    label: Preset
    dtype: enum
    options: [gnuradio, paper, nr-pbch, nr-pdcch, nr-uci, nr-downlink, rattlegram, modem73, cofdmtv, '']
    option_labels: [GNU Radio's encoder, The paper's code, 5G broadcast, 5G downlink control,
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
-   id: sync_word
    label: Sync Word (hex)
    dtype: string
    hide: ${ 'none' if sync_word else 'part' }
-   id: length_tag
    label: Burst Length Tag
    dtype: string
    hide: ${ 'none' if length_tag else 'part' }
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
    dtype: byte
    optional: ${ source != 'stream' }
    hide: ${ source != 'stream' }
-   domain: message
    id: pdus
    optional: ${ source != 'pdus' }
    hide: ${ source != 'pdus' }

outputs:
-   domain: stream
    dtype: ${ type.port }

asserts:
- ${ length == 0 or (8 <= length <= 65536 and length & (length - 1) == 0) }
- ${ payload_bits >= 0 }
- ${ frame_values >= 0 }

templates:
    imports: |-
        import sys
        sys.path.append("@BLOCKS@")
        import polarflip_transmitter
    make: |-
        polarflip_transmitter.Transmitter(
            preset="${preset}", N=${length} or "", K=${payload_bits} or "",
            E=${frame_values} or "", crc=${crc}, shorten="${fit.shorten}", puncture="${fit.puncture}",
            interleaver=${interleaver}, scrambler=${scrambler}, whitening=${whitening},
            sync_word=${sync_word}, complex="${type.parts}", config=${profile}, flags=${more_flags},
            output="${type.output}", length_tag=${length_tag}, stream=${source == 'stream'})

documentation: |-
    Turns each payload into a frame: CRC, polar code, interleaver, scrambler and sync word. Give it
    the same fields, or the same profile, as the PolarFlip Receiver, whose help explains them.

    PDUs: each is one payload of up to K bits, padded with zeros. A longer one is not sent, and the
    console shows an error.
    Byte stream: cut into payloads of K / 8 bytes, as fast as the blocks behind take frames.
    Output: symbols have a power of 1. Bits are one in each byte.
    Burst Length Tag: with a key such as packet_len, each frame is a tagged burst, and carries its
    PDU's metadata as tags. Empty gives a plain stream.

file_format: 1
