namespace Sojourn.Cli.Output;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
    Svg,
}
