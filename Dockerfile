FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
# .ci/deployment reads this stage's COPY and RUN lines and the HEALTHCHECK, and runs them without Docker: keep each on one line.
COPY Directory.Build.props Directory.Packages.props appsettings.json ./
COPY src src
COPY docs/reference/openapi.json docs/reference/
COPY deploy/healthcheck.sh deploy/
# Precompiled if the compiler's package can be had, and else not.
RUN p='dotnet publish src/OnlineBci -c Release -o out -p:RunAnalyzers=false'; $p --ucr -p:Precompile=true || $p
RUN cp deploy/healthcheck.sh out/

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /source/out /app
RUN install -d -o "$APP_UID" -g "$APP_UID" /data
USER $APP_UID
WORKDIR /data
VOLUME /data
# Without a given address the service may move to another port, where the health check would not find it.
ENV ONLINEBCI_Urls=http://127.0.0.1:8765
HEALTHCHECK --interval=15s --timeout=5s --start-period=20s CMD bash /app/healthcheck.sh
ENTRYPOINT ["dotnet", "/app/online-bci.dll"]
CMD ["run"]
