using OnlineBci.Sessions.Workflow;

namespace OnlineBci.Api;

/// <summary>The routes of a study over days: who sits at the amplifier, and how their sessions went.</summary>
internal static class ParticipantRoutes
{
    public static void MapParticipantRoutes(this IEndpointRouteBuilder app, SessionGroup sessions)
    {
        var data = app.ServiceProvider.GetRequiredService<DataFolder>();
        var history = new SessionHistory();

        app.MapGet("/api/participants", () => data.Participants().Select(Views.Participant));
        app.MapPost("/api/participants", (string? amplifier, ParticipantRequest request) =>
        {
            var participant = sessions.Find(amplifier).ChooseParticipant(request.Id);
            if (request.NewSession)
            {
                participant.StartSession();
            }

            return Views.Participant(participant);
        });
        app.MapGet("/api/participants/{id}/sessions", (string id) => history.Of(data.FindParticipant(id)
            ?? throw new HttpProblem(404, "No participant has that code. Choose one from /api/participants.")));
        app.MapDelete("/api/participant", (string? amplifier) =>
        {
            sessions.Find(amplifier).ChooseNobody();
            return new { };
        });
        app.MapGet("/api/scores", (string? amplifier) => sessions.Find(amplifier).Scores());
    }

    private sealed record ParticipantRequest(string? Id, bool NewSession = false);
}
