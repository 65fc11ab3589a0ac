package dev.tollgate.internal.engine;

import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.Secrets;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.approval.ApprovalDesk;
import dev.tollgate.internal.approval.ApprovalStage;
import dev.tollgate.internal.approval.ApprovalWatch;
import dev.tollgate.internal.argument.ArgumentStage;
import dev.tollgate.internal.budget.BudgetStages;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters;
import dev.tollgate.internal.call.OfferedTools;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.Stages;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.caller.CallerStage;
import dev.tollgate.internal.citation.CitationStage;
import dev.tollgate.internal.citation.CitationTools;
import dev.tollgate.internal.deadline.DeadlineStage;
import dev.tollgate.internal.deadline.ToolFacilities;
import dev.tollgate.internal.history.HistoryStages;
import dev.tollgate.internal.history.HistoryTools;
import dev.tollgate.internal.label.LabelMarks;
import dev.tollgate.internal.label.LabelSources;
import dev.tollgate.internal.label.LabelStage;
import dev.tollgate.internal.policy.PolicyStage;
import dev.tollgate.internal.receipt.ReceiptStages;
import dev.tollgate.internal.recovery.RecoveryStage;
import dev.tollgate.internal.result.ResultStage;
import dev.tollgate.internal.run.RunStage;
import dev.tollgate.internal.thread.Alarms;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The stages of the gate in their one order, for one version of the settings. */
final class GatePipeline {
    private static final Stage.Next UNREACHABLE = exchange -> {
        throw new IllegalStateException("The last stage runs the tool.");
    };

    private static final Set<String> RECALLING = Stream.concat(
                    HistoryTools.NAMES.stream(), CitationTools.NAMES.stream())
            .collect(Collectors.toUnmodifiableSet());

    final StageSettings settings;
    final ToolCatalog catalog;
    final BudgetStages budgets;
    final LabelSources labelSources;
    final PolicyStage policy;

    /** Takes a call through every stage. */
    final Stage.Next whole;

    /** Takes a call as far as its verdict, and changes nothing. */
    final Stage.Next dryRun;

    private final Stage arguments;

    GatePipeline(
            StageSettings settings,
            boolean keepsReceipts,
            OfferedTools tools,
            GateRecords records,
            ApprovalWatch watch,
            Executor threads,
            Alarms alarms,
            ToolFacilities facilities) {
        this.settings = settings;
        Secrets secrets = facilities.secrets();
        catalog = new ToolCatalog(tools, settings.tools(), settings.filter());
        budgets = new BudgetStages(catalog, settings.pools(), records.counters());
        Stage access = this::access;
        boolean cites = catalog.entries().stream().anyMatch(CatalogEntry::isCited);
        CallerStage callers =
                new CallerStage(catalog, RECALLING, cites || records.history().isOn());
        arguments = new ArgumentStage(catalog, ExchangeWriters::typedArguments, ExchangeWriters::changedArguments);
        List<Label> labels = settings.policy().labels();
        labelSources = new LabelSources(labels, catalog);
        policy = new PolicyStage(
                settings.policy(), catalog, call -> records.labels().seenBy(call, labels), ExchangeWriters::verdict);
        ApprovalStage approval = new ApprovalStage(
                new ApprovalDesk(settings.approvals(), records.approvals(), watch, callers, secrets),
                budgets::check,
                arguments,
                policy,
                ExchangeWriters::newPreparation,
                secrets,
                ExchangeWriters::decision,
                ExchangeWriters::changedArguments);
        ReceiptStages receipts = new ReceiptStages(records.ledger(), catalog, secrets);

        List<Stage> stages = new ArrayList<>();
        HistoryStages history = new HistoryStages(
                records.history(), catalog, callers, labels, records.labels(), secrets, ExchangeWriters::labels);
        if (records.history().isOn()) {
            stages.add(history::keep);
        }
        if (keepsReceipts) {
            stages.add(receipts::recordCall);
        }
        stages.add(new MaskingStage(secrets));
        stages.add(new RunStage(records.runs(), secrets, ExchangeWriters::run));
        stages.add(access);
        stages.add(callers);
        stages.add(budgets::remind);
        stages.add(arguments);
        stages.add(policy);
        stages.add(approval);
        stages.add(approval::answerTool);
        stages.add(budgets::draw);
        if (!labels.isEmpty()) {
            stages.add(new LabelStage(labelSources, records.labels(), ExchangeWriters::labels));
        }
        settings.interceptors()
                .forEach(interceptor -> stages.add(new InterceptorStage(
                        interceptor, List.of(arguments, policy, approval), ExchangeWriters::changedArguments)));
        if (records.history().isOn()) {
            stages.add(history::reread);
        }
        if (budgets.hasCosts()) {
            stages.add(budgets::charge);
        }
        if (cites) {
            stages.add(new CitationStage(
                    records.citations(),
                    callers,
                    secrets,
                    settings.interceptors().isEmpty()));
        }
        if (keepsReceipts) {
            stages.add(receipts::recordStart);
        }
        stages.add(new RecoveryStage(
                settings.recovery(), settings.maxTotalErrors(), records.runs(), ExchangeWriters::attempt));
        stages.add(new ResultStage(catalog, settings.tools(), settings.maxResult(), secrets));
        stages.add(new DeadlineStage(threads, alarms, settings.timeout(), facilities, ExchangeWriters::toolRun));

        whole = Stages.chain(stages, UNREACHABLE);
        dryRun = Stages.chain(List.of(access, arguments, policy), exchange -> ToolResult.text(""));
    }

    /** Like {@link #dryRun}, with another policy. */
    Stage.Next dryRunBy(PolicyStage other) {
        return Stages.chain(List.of(this::access, arguments, other), exchange -> ToolResult.text(""));
    }

    /** The rules alone, without the verifier, for callers whose labels the function gives. */
    PolicyStage rulesSeeing(Function<ToolCall, List<LabelMarks.Mark>> marks) {
        return new PolicyStage(settings.policy().withoutVerifier(), catalog, marks, ExchangeWriters::verdict);
    }

    private ToolResult access(Exchange exchange, Stage.Next next) {
        ExchangeWriters.entry(
                exchange,
                catalog.require(exchange.call().tool(), exchange.call().principal()));
        if (exchange.channel().isCancelled()) {
            return Stages.cancelled();
        }
        Exchange parent = exchange.parent();
        if (parent != null && parent.parent() != null) {
            return ToolResult.error(ErrorCode.DENIED, "A tool that another tool called cannot call a third.");
        }
        return next.proceed(exchange);
    }
}
