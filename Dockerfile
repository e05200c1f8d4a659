FROM python:3.11-slim

ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_ROOT_USER_ACTION=ignore WATTWORTH_DATA=/data

# The pins come first, so that a change to the code does not install them again.
COPY requirements.txt /src/
RUN pip install -r /src/requirements.txt
COPY . /src/
RUN pip install --no-deps /src && useradd --uid 1000 wattworth && install -d -o wattworth -m 700 /data

USER wattworth
WORKDIR /data
EXPOSE 8000
CMD ["wattworth", "serve", "--host", "0.0.0.0", "--port", "8000"]
