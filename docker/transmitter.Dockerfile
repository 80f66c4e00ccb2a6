# GNU Radio's own polar encoder on a noisy channel, as a source of soft bits to try things with.
FROM debian:12-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends gnuradio python3-gi gir1.2-gtk-3.0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home radio
USER 10001
WORKDIR /home/radio
COPY flowgraphs/awgn_link.grc .
RUN grcc -o . awgn_link.grc
ENTRYPOINT ["python3", "-u", "awgn_link.py"]
