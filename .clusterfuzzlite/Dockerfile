# The older image has a libmicrohttpd that is too old.
FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
RUN apt-get update && apt-get install -y --no-install-recommends cmake make pkg-config zip \
    xz-utils libserialport-dev libjansson-dev libpng-dev libjpeg-dev libqrencode-dev \
    libmicrohttpd-dev libpcap-dev libinih-dev unifont
COPY . $SRC/panelcheck
WORKDIR $SRC/panelcheck
COPY .clusterfuzzlite/build.sh $SRC/
