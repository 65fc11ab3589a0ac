package dev.tollgate.internal.approval;

import dev.tollgate.WritePreview;
import dev.tollgate.WritePreview.Certainty;
import dev.tollgate.WritePreview.Sample;
import dev.tollgate.WritePreview.Size;
import dev.tollgate.WritePreview.Where;
import dev.tollgate.internal.json.Json;
import java.util.Locale;
import java.util.Map;

/** A preview as a request for approval keeps it. */
final class PreviewJson {
    private PreviewJson() {}

    static Map<String, Object> of(WritePreview preview) {
        Size size = preview.size();
        Sample sample = preview.sample();
        return Json.object(
                "sql",
                preview.sql(),
                "argument",
                preview.argument().isEmpty() ? null : preview.argument(),
                "tables",
                preview.tables(),
                "rows",
                size.certainty() == Certainty.UNKNOWN ? null : size.rows(),
                "certainty",
                size.certainty().name().toLowerCase(Locale.ROOT),
                "lacks_where",
                preview.where() == Where.MISSING,
                "summary",
                summary(preview),
                "sample",
                sample.rows().isEmpty() ? null : Json.object("columns", sample.columns(), "rows", sample.rows()));
    }

    private static String summary(WritePreview preview) {
        return (preview.tables().isEmpty() ? "" : "Writes to " + String.join(", ", preview.tables()) + ". ")
                + preview.size().sentence()
                + (preview.where() == Where.MISSING ? " It has no WHERE." : "")
                + (preview.notes().isEmpty() ? "" : " " + String.join(" ", preview.notes()));
    }
}
