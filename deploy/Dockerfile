# From the top of the repository: docker build --file deploy/Dockerfile --tag midline .
FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/midline \
    && /opt/midline/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim
COPY --from=build /opt/midline /opt/midline
RUN useradd --system --uid 900 midline && install -d -o midline -g midline -m 0700 /var/lib/midline
USER midline
ENV PATH=/opt/midline/bin:$PATH MIDLINE_DATA_DIR=/var/lib/midline
VOLUME /var/lib/midline
EXPOSE 8000
ENTRYPOINT ["midline"]
CMD ["manage", "web", "--bind", "0.0.0.0:8000"]
