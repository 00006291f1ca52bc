using System.Text;
using OnlineBci.Core;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Workflow;

namespace OnlineBci.Tests.Workflow;

public sealed class ParticipantTests(SimulatedPerson person) : IDisposable
{
    private readonly TempFolder _folder = new();

    private DataFolder Data => field ??= new(_folder.Path, TimeProvider.System);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData("sub-")]
    [InlineData("../P01")]
    [InlineData("a\\b")]
    [InlineData("Ada Lovelace")]
    [InlineData("Zoë")]
    [InlineData("P_01")]
    [InlineData("P01\0")]
    [InlineData("123456789012345678901234567890123")]
    public void What_is_no_code_is_refused_before_it_becomes_a_path(string? id)
    {
        Assert.Contains("such as P01", Assert.Throws<InputException>(() => Data.AddParticipant(id)).Message);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    [Fact]
    public void One_code_is_one_person_in_any_spelling()
    {
        Assert.All(["P01", "p01", " sub-P01 "], id => Assert.Equal("P01", Data.AddParticipant(id).Id));
        Assert.Single(Data.Participants());
    }

    [Fact]
    public void Files_are_named_as_in_BIDS_and_a_night_or_the_operator_begins_a_session()
    {
        var p01 = Data.AddParticipant("P01");
        Assert.Equal("sub-P01/ses-1/eeg/sub-P01_ses-1_task-baseline_run-1_eeg.xdf", Write(RunKind.Baseline, p01));
        Assert.Equal("sub-P01/ses-1/eeg/sub-P01_ses-1_task-baseline_run-2_eeg.xdf", Write(RunKind.Baseline, p01));
        Assert.Equal("sub-P01/ses-1/sub-P01_ses-1_run-1_model.json", Write(null, p01));
        Assert.All(Data.Recordings(), file => Assert.Equal(RunKind.Baseline, DataFolder.KindOf(file.Name)));
        Assert.Equal(2, Assert.Single(BidsFolders.SubjectsIn(_folder.Path)).Files.Count);

        p01.Files().ToList().ForEach(file => file.LastWriteTimeUtc = DateTime.UtcNow.AddHours(-12));
        Assert.Equal("sub-P01/ses-2/sub-P01_ses-2_acq-Ampb_run-1_model.json", Write(null, p01, "Amp_b"));
        p01.StartSession();
        p01.StartSession();
        Assert.Equal((3, "sub-P01_ses-2_acq-Ampb_run-1_model.json"), (p01.PresentSession, p01.LastModel));
    }

    [Fact]
    public void Older_files_are_listed_beside_a_participants_but_no_sidecar_and_nothing_behind_a_link()
    {
        using var outside = new TempFolder();
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(outside.File("ses-1")).FullName, "sub-X_ses-1_run-1_model.json"), "");
        Directory.CreateSymbolicLink(_folder.File("sub-X"), outside.Path);
        File.WriteAllText(_folder.File("old.json"), "");
        var model = Write(null, Data.AddParticipant("P01"));
        File.WriteAllText(_folder.File("sub-P01/ses-1/sub-P01_ses-1_eeg.json"), "");

        Assert.Equal(["old.json", Path.GetFileName(model)], Data.Models().Select(file => file.Name).Order());
        Assert.Contains("is a link", Assert.Throws<InputException>(() => Data.AddParticipant("X")).Message);
    }

    [Fact]
    public void A_session_has_the_figures_of_its_own_calibration_and_never_those_that_an_adapted_model_inherits()
    {
        var p01 = Data.AddParticipant("P01");
        var calibrated = Data.NewPath(null, "", p01);
        File.Copy(person.Model, calibrated);
        File.WriteAllText(Path.ChangeExtension(calibrated, ".html"), "");
        p01.StartSession();
        File.Copy(person.Model, Data.NewPath(null, "", p01));

        Assert.Equal([ModelFile.Load(person.Model).HeldOut.Auc, null], new SessionHistory().Of(p01).Select(one => one.Figures?.Auc));
    }

    [Theory]
    [InlineData("P01")]
    [InlineData(null)]
    public void Scores_are_kept_with_the_session_and_survive_a_spreadsheet(string? id)
    {
        var owner = id is null ? null : Data.AddParticipant(id);
        var recording = _folder.File(Write(RunKind.Feedback, owner));
        var scores = new FeedbackScores(recording);
        Array.ForEach([true, false, true], hit => scores.Add("mi", hit));
        RunScore[] expected = [new(Path.GetFileName(recording), Hits: 2, Trials: 3)];
        Assert.Equal(expected, FeedbackScores.Of(Data.SessionFiles(owner)));
        Assert.Single(Data.Recordings());

        var table = Assert.Single(Directory.GetFiles(_folder.Path, "*_beh.tsv", SearchOption.AllDirectories));
        var savedAgain = File.ReadAllText(table).Replace('\t', ';').ReplaceLineEndings("\r\n").ToUpperInvariant();
        File.WriteAllText(table, savedAgain, Encoding.Unicode);
        Assert.Equal(expected, FeedbackScores.Of(Data.SessionFiles(owner)));
    }

    private string Write(RunKind? kind, Participant? owner, string amplifier = "")
    {
        var path = Data.NewPath(kind, amplifier, owner);
        File.WriteAllText(path, "");
        return Path.GetRelativePath(_folder.Path, path).Replace('\\', '/');
    }
}
